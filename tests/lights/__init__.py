"""The lights, and a chip's other entities."""
