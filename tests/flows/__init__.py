"""The forms that add and configure a chip."""
