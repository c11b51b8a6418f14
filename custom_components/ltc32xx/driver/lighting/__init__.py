"""What a chip is to show. Everything here is pure, and is given the time."""
