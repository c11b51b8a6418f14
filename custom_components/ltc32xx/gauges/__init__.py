"""Rows that show the value of another entity."""
