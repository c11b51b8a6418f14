"""The bench, the virtual clock, the fake kernel and the examiner."""
