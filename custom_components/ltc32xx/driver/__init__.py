"""Everything between a wanted light state and the wire. Knows no Home Assistant."""
