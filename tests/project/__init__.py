"""The manual, the translations, the imports and the release check."""
