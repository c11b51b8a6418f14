"""The forms behind config_flow.py, which Home Assistant needs to be one file."""
