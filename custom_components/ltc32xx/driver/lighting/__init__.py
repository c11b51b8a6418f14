"""What is to be shown, as pure functions of time."""
