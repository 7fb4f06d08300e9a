"""Trains the models of a word's wider context: vectors, confusion pairs and counts for `bayes`."""
