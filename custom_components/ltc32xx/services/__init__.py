"""The actions, and the fields that they take."""
