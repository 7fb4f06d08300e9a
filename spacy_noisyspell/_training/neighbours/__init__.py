"""Finds which known words are typed for each other."""
