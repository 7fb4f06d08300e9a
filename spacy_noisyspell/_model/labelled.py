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

    def errors_under(self, start: int, end: int) -> list[Error]:
        return [error for error in self.errors if error.start < end and start < error.end]

    def skips(self, start: int, end: int) -> bool:
        return any(first < end and start < last for first, last in self.skipped)
