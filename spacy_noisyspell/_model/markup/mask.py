"""A text with its markup written over, character for character."""

import re
from collections.abc import Iterator
from typing import Protocol

from ..._kernels.glyphs import AS_GAP, AS_NOTHING, AS_OBJECT, AS_PARAGRAPH

NOTHING = AS_NOTHING  # the prose goes on as if this were not there
OBJECT = AS_OBJECT  # part of the sentence, but no word: code, a formula
GAP = AS_GAP  # the sentence may go on, with something unknown in it
PARAGRAPH = AS_PARAGRAPH  # the sentence does not go on

_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")


class Mask:
    def __init__(self, text: str) -> None:
        self.text = text
        self.rigid: list[tuple[int, int]] = []  # spans whose length the layout depends on
        self._pieces: list[str] = []
        self._done = 0

    def cover(self, start: int, end: int, sign: str) -> None:
        """Calls go from left to right. What is already covered stays as it is."""
        start = max(start, self._done)
        if start < end:
            rest = sign if sign in (OBJECT, PARAGRAPH) else NOTHING
            self._pieces += self.text[self._done : start], sign + rest * (end - start - 1)
            self._done = end

    def prose(self) -> str:
        return "".join(self._pieces) + self.text[self._done :]


class Masker(Protocol):
    def read(self, mask: Mask) -> None:
        """Cover the markup in the next part of a document, and remember what is left open."""


def lines_of(text: str) -> Iterator[re.Match[str]]:
    """With their ends. `str.splitlines` would also cut at form feeds and the like."""
    return _LINE.finditer(text)
