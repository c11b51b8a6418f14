"""What actions, rules and forms share about alerts: fields, names and events."""
