"""Learns when to change the text, from planted errors, and calibrates that on real ones."""
