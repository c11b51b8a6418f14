"""Alert rules: alerts that follow a condition, with no automation."""
