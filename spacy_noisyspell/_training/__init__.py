"""Builds tables. Nothing that corrects text imports this package. Start at `build`."""
