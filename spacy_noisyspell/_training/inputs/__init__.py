"""Reads what a build learns from: text, dictionaries, lists and other tools' models."""
