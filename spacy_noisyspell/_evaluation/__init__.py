"""Scores methods on text whose errors are known, and reports the result."""
