"""A unified diff, streamed. difflib needs both files in memory; here lines pair up one to one."""

from collections import deque
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import IO

from .._files.text import LINE_END, TextFile
from . import terminal
from .passages import Passage

_CONTEXT = 3


def print_diff(file: TextFile, passages: Iterator[Passage]) -> None:
    name = terminal.one_line(file.name)
    heading = f"--- {name}\n+++ {name}\n"
    unchanged: deque[str] = deque(maxlen=2 * _CONTEXT)  # the latest, not yet in a hunk
    first = last = 0  # the lines of the open hunk, if `first` is set
    with SpooledTemporaryFile(1 << 20, "w+", encoding="utf-8", newline="") as hunk:

        def close() -> None:
            nonlocal heading, first
            trailing = list(unchanged)[:_CONTEXT]
            _add(hunk, " ", trailing)
            size = last + len(trailing) - first + 1
            terminal.write(f"{heading}@@ -{first},{size} +{first},{size} @@\n")
            hunk.seek(0)
            while text := hunk.read(1 << 16):
                terminal.write(text)
            hunk.seek(0)
            hunk.truncate()
            heading, first = "", 0

        for number, (old, new) in enumerate(_line_pairs(passages), start=1):
            if old == new:
                if first and len(unchanged) == 2 * _CONTEXT:
                    close()
                unchanged.append(old)
                continue
            leading = list(unchanged)[0 if first else -_CONTEXT :]
            first, last = first or number - len(leading), number
            _add(hunk, " ", leading)
            _add(hunk, "-", [old])
            _add(hunk, "+", [new])
            unchanged.clear()
        if first:
            close()


def _add(hunk: IO[str], sign: str, lines: Iterable[str]) -> None:
    for line in lines:
        ending = "" if line.endswith(("\n", "\r")) else "\n\\ No newline at end of file\n"
        hunk.write(sign + line + ending)


def _line_pairs(passages: Iterator[Passage]) -> Iterator[tuple[str, str]]:
    old_rest = new_rest = ""  # of a line that goes on in the next passage
    for passage in passages:
        *old, old_rest = _lines(old_rest + passage.as_read())
        *new, new_rest = _lines(new_rest + passage.as_corrected())
        yield from zip(old, new, strict=True)
    if old_rest:
        yield old_rest, new_rest


def _lines(text: str) -> list[str]:
    """The ended lines, then what follows the last."""
    starts = [0, *(end.end() for end in LINE_END.finditer(text))]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
