"""What reaches the chips, and when."""
