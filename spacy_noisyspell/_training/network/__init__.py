"""The context network."""
