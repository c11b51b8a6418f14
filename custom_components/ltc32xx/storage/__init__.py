"""What is saved of a chip: when, and in which format."""
