"""What is reported under Repairs."""
