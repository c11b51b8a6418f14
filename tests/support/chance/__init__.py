"""Seeded random boards, commands and faults, for the examiner to judge."""
