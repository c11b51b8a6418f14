"""Rows, and the sources that fill them."""
