"""Learns to rank the alternatives for a lone word."""
