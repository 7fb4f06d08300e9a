"""A unified diff of a file's bytes. difflib needs both files in memory; here lines pair up."""

import os
import re
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import SpooledTemporaryFile, TemporaryFile
from typing import IO

from .._files.text import STANDARD_INPUT, TextFile
from . import terminal
from .drafts import draft_of
from .pieces import Piece

_CONTEXT = 3
_NEEDS_QUOTING = re.compile(rb'[\x00-\x1f\x7f"\\]|\xc2[\x80-\x9f]|^ | $')

Write = Callable[[bytes], object]


def print_diff(file: TextFile, pieces: Iterator[Piece]) -> None:
    """A terminal gets text to read. Anything else gets what `patch` needs: the file's own bytes."""
    with ExitStack() as stack:
        before, after = (stack.enter_context(draft_of(file)) for _ in range(2))
        changed = False
        for piece in pieces:
            before.write(piece.as_read())
            after.write(piece.as_corrected())
            changed |= bool(piece.findings)
        if not changed:
            return
        write: Write = sys.stdout.buffer.write
        if sys.stdout.isatty():
            file.encoding, file.mark = "utf-8", b""
            write = lambda line: terminal.write(line.decode(errors="replace"))  # noqa: E731
        old, new = (stack.enter_context(TemporaryFile()) for _ in range(2))
        before.copy_to(old)
        after.copy_to(new)
        name = _header_name(file)
        write(b"--- " + name + b"\n+++ " + name + b"\n")
        n_old, n_new = _count_lines(old), _count_lines(new)
        if n_old == n_new:
            _write_hunks(zip(old, new, strict=True), write)
        else:  # a user's replacement has a line break, or a wide character has that byte
            write(b"@@ -1,%d +1,%d @@\n" % (n_old, n_new))
            _add(write, b"-", old)
            _add(write, b"+", new)


def _header_name(file: TextFile) -> bytes:
    """Relative where it can be, as neither tool patches an absolute path."""
    path = Path(os.path.abspath(file.path))  # noqa: PTH100 (a link must keep its name)
    inside = file.path != STANDARD_INPUT and path.is_relative_to(Path.cwd())
    name = os.fsencode(path.relative_to(Path.cwd()).as_posix() if inside else file.name)
    if _NEEDS_QUOTING.search(name):
        return b'"' + re.sub(rb'[^ -~]|["\\]', lambda byte: b"\\%03o" % byte[0][0], name) + b'"'
    return name + b"\t" * (b" " in name)  # or the name would end at its first space


def _count_lines(stream: IO[bytes]) -> int:
    stream.seek(0)
    count = sum(1 for _ in stream)
    stream.seek(0)
    return count


def _write_hunks(pairs: Iterable[tuple[bytes, bytes]], write: Write) -> None:
    unchanged: deque[bytes] = deque(maxlen=2 * _CONTEXT)  # the latest, not yet in a hunk
    first = last = 0  # the lines of the open hunk, if `first` is set
    with SpooledTemporaryFile(1 << 20) as hunk:

        def close() -> None:
            nonlocal first
            trailing = list(unchanged)[:_CONTEXT]
            _add(hunk.write, b" ", trailing)
            size = last + len(trailing) - first + 1
            write(b"@@ -%d,%d +%d,%d @@\n" % (first, size, first, size))
            hunk.seek(0)
            for line in hunk:
                write(line)
            hunk.seek(0)
            hunk.truncate()
            first = 0

        for number, (old, new) in enumerate(pairs, start=1):
            if old == new:
                if first and len(unchanged) == 2 * _CONTEXT:
                    close()
                unchanged.append(old)
                continue
            leading = list(unchanged)[0 if first else -_CONTEXT :]
            first, last = first or number - len(leading), number
            _add(hunk.write, b" ", leading)
            _add(hunk.write, b"-", [old])
            _add(hunk.write, b"+", [new])
            unchanged.clear()
        if first:
            close()


def _add(write: Write, sign: bytes, lines: Iterable[bytes]) -> None:
    """To both tools only LF ends a line, so a file with CR line ends is one long line."""
    for line in lines:
        write(sign + line + (b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n"))
