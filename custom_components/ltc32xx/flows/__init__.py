"""The flows and their forms. Home Assistant finds them through config_flow.py."""
