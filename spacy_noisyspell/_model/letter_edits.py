"""The order of Kernighan's four matrices in `channel.edits`."""

MATRIX_NAMES = ("del", "add", "sub", "rev")
DELETE, ADD, SUBSTITUTE, REVERSE = range(4)
