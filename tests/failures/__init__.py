"""Failures that cut across features."""
