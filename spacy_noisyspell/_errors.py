"""The error for whatever a user can put right: a file, a setting, a folder of tables."""


class NoisyspellError(ValueError):
    """Bad input. The message is one line, and names the cause and what to do."""
