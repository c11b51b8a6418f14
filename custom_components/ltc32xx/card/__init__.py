"""What the dashboard card is told about a chip. The card itself is in `www/`."""
