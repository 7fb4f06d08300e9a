"""Learns how words are misspelled."""
