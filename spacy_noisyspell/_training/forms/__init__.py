"""The forms and compound parts that stay outside the lexicon."""
