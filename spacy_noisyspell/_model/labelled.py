"""A text with its errors marked: what training plants and what evaluation reads."""

from typing import NamedTuple


class Error(NamedTuple):
    start: int
    end: int
    meant: str
    kind: str


class Labelled(NamedTuple):
    text: str
    errors: list[Error]
    skipped: list[tuple[int, int]]  # spans with some other fault, which count neither way
