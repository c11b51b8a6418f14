"""Tests against a running Home Assistant. scripts/test-e2e runs them."""
