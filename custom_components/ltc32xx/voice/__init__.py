"""Assist: the sentences that are ours, and what they do."""
