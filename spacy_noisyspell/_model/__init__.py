"""The corrector itself. It works on strings and arrays, and imports nothing of spaCy.

Start at `speller`, which runs a method over a text; `full` is the default method, and `markup`
knows the formats.
"""
