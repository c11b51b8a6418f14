"""Everything between a light's wanted state and the wire.

Nothing in here imports Home Assistant.
"""
