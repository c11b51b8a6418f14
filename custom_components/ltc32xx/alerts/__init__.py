"""What actions, rules and forms share about alerts: their fields and events."""
