"""Assist and the tool for LLM agents."""
