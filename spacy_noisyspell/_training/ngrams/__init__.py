"""Builds the n-gram model, and the word classes that its counts give."""
