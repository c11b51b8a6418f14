"""Alerts: their actions, fields, events and targets."""
