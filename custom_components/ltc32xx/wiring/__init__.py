"""Builds a Board and a Port from a config entry."""
