"""The actions, and what their targets mean."""
