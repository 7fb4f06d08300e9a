"""The plain things to do with a corrected file: print it, list its errors, or save it."""

import json
from collections.abc import Iterator

from .._errors import NoisyspellError
from .._files.text import COMPRESSED, TextFile
from . import terminal
from .pieces import Piece


def print_text(file: TextFile, pieces: Iterator[Piece]) -> None:
    for piece in pieces:
        terminal.write(piece.as_corrected())


class Lister:
    """Prints a finding a line: `file:line:column: typo -> fix`, or a JSON object."""

    def __init__(self, as_json: bool) -> None:
        self._as_json = as_json
        self.count = 0

    def __call__(self, file: TextFile, pieces: Iterator[Piece]) -> None:
        for piece in pieces:
            for line, column, finding in piece.places():
                typed = piece.text[finding.start : finding.end]
                entry = f"{file.name}:{line}:{column}: {typed} -> {finding.replacement}"
                if self._as_json:
                    place = {"file": file.name, "line": line, "column": column}
                    entry = json.dumps(place | finding.described(typed))
                terminal.write(terminal.one_line(entry) + "\n")
                self.count += 1


def save_in_place(file: TextFile, pieces: Iterator[Piece]) -> None:
    """The file changes only once all of it has been read, and only if it has an error."""
    from .._files.atomic import replacing
    from .drafts import draft_of

    if file.path.suffix in COMPRESSED or (file.path.exists() and not file.path.is_file()):
        raise NoisyspellError(f"{file.name}: --in-place needs a plain file. Redirect the output.")
    with draft_of(file) as draft:
        changed = False
        for piece in pieces:
            draft.write(piece.as_corrected())
            changed |= bool(piece.findings)
        if not changed:
            return
        try:
            with replacing(file.path) as stream:
                draft.copy_to(stream)
        except OSError as error:
            raise NoisyspellError(
                f"{file.name}: {error.strerror}. The file is unchanged."
            ) from error
