"""Cuts a document of any size into passages that can be corrected apart, and in any order."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .formats import new_masker
from .mask import NOTHING, OBJECT, PARAGRAPH, Mask, lines_of

PASSAGE_CHARACTERS = 50_000
_LONGEST = 5  # times the size, if no blank line comes
_MARGIN = 1000  # characters of prose: about the 150 words over which errors are counted
_MOSTLY_ENOUGH = 4 * _MARGIN  # characters with their markup
_SIGN_RUN = re.compile(rf"([{OBJECT}{PARAGRAPH}])\1+")


class Passage(NamedTuple):
    text: str
    prose: str  # as long as the text, with the format's markup written over
    rigid: tuple[tuple[int, int], ...] = ()
    before: str = ""  # some prose on either side, as context only
    after: str = ""

    def allows(self, start: int, end: int, replacement: str) -> bool:
        """Whether a change leaves the markup and the layout as they are."""
        if self.prose[start:end] != self.text[start:end]:
            return False
        index = bisect_right(self.rigid, (start, len(self.text)))
        return len(replacement) == end - start or not (index and start < self.rigid[index - 1][1])


def whole(text: str, markup: str) -> Passage:
    if markup == "text":
        return Passage(text, text)
    # In parts, so that no parser's time can grow faster than the text.
    lines = [text] if len(text) < PASSAGE_CHARACTERS else (line[0] for line in lines_of(text))
    prose: list[str] = []
    rigid: list[tuple[int, int]] = []
    offset = 0
    for part in _masked(lines, markup, PASSAGE_CHARACTERS):
        prose.append(part.prose)
        rigid += [(start + offset, end + offset) for start, end in part.rigid]
        offset += len(part.text)
    return Passage(text, "".join(prose), tuple(rigid))


def passages(
    lines: Iterable[str], markup: str, size: int = PASSAGE_CHARACTERS
) -> Iterator[Passage]:
    """Each ends at the first blank line after `size` characters. At 0, each line comes at once."""
    if not size:
        yield from _masked(lines, markup, size)
        return
    held = None
    for passage in _masked(lines, markup, size):
        if held:
            yield held._replace(after=_head(passage.prose))
            passage = passage._replace(before=_tail(held.before + held.prose))
        held = passage
    if held:
        yield held


def _masked(lines: Iterable[str], markup: str, size: int) -> Iterator[Passage]:
    masker = new_masker(markup)
    for text in _cut(lines, size):
        mask = Mask(text)
        masker.read(mask)
        yield Passage(text, mask.prose(), tuple(mask.rigid))


def _cut(lines: Iterable[str], size: int) -> Iterator[str]:
    held: list[str] = []
    length = 0
    for line in lines:
        held.append(line)
        length += len(line)
        if length > (size if line.isspace() else _LONGEST * size):
            yield "".join(held)
            held, length = [], 0
    if held:
        yield "".join(held)


def _squeezed(prose: str) -> str:
    return _SIGN_RUN.sub(r"\1", prose).replace(NOTHING, "")


def _head(prose: str) -> str:
    head = _squeezed(prose[:_MOSTLY_ENOUGH])
    return (head if len(head) >= _MARGIN else _squeezed(prose))[:_MARGIN]


def _tail(prose: str) -> str:
    """From the start of a line, where there is one: half a `code span` would turn the rest."""
    tail = _squeezed(prose[-_MOSTLY_ENOUGH:])
    if len(tail) < 2 * _MARGIN:
        tail = _squeezed(prose)
    if len(tail) <= _MARGIN:
        return tail
    tail = tail[-2 * _MARGIN :]
    return tail[max(tail.rfind(end, 0, -_MARGIN) for end in ("\n", PARAGRAPH)) + 1 :]
