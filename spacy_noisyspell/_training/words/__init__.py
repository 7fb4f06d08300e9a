"""Counts the text's words, and enters every string that may be a word in a vocabulary."""
