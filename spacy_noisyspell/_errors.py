"""The error for whatever a user can put right: a file, a setting, a folder of tables."""


class NoisyspellError(ValueError):
    """Bad input. The message is one line, and names the cause and what to do."""


class BinaryFileError(NoisyspellError):
    """Not text at all. In a folder, such a file is passed over."""


class WorkerError(NoisyspellError):
    """Other processes failed us. No file is at fault, so the whole run stops."""
