"""Lets text whose accents are separate characters be read as if they were not."""

import re
import unicodedata
from bisect import bisect_left, bisect_right

_ACCENTED = re.compile("[^\\W\\d_][\u0300-\u036f]+")


class Normalized:
    """A text with its accents in Unicode's NFC, and the way to the original's offsets."""

    def __init__(self, original: str) -> None:
        self._ends, self._original_ends = [0], [0]  # of each letter that shrank

        def normalize(match: re.Match[str]) -> str:
            letter = unicodedata.normalize("NFC", match[0])
            self._ends.append(
                self._ends[-1] + match.start() - self._original_ends[-1] + len(letter)
            )
            self._original_ends.append(match.end())
            return letter

        self.text = _ACCENTED.sub(normalize, original)

    def to_original(self, offset: int) -> int:
        last = bisect_right(self._ends, offset) - 1
        return self._original_ends[last] + offset - self._ends[last]

    def from_original(self, offset: int) -> int:
        last = bisect_left(self._original_ends, offset + 1) - 1
        return self._ends[last] + offset - self._original_ends[last]
