"""A config entry's life, and its registry entries."""
