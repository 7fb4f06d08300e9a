"""Compares a text with another version of it, word by word. Case and punctuation do not count."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from .._model.labelled import Error

WORD = re.compile(r"\w+(?:['’]\w+)*")
UNSORTED = "spelling"  # the kind of an error that only a lexicon could call real-word or non-word

# How many words on each side one change may pair up.
_GROUPINGS = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (1, 4), (1, 0), (0, 1))


class Change(NamedTuple):
    first: int  # word numbers, the end exclusive
    end: int
    words: tuple[str, ...]


def words_of(text: str) -> list[str]:
    return [word.lower().replace("’", "'") for word in WORD.findall(text)]


def changes_between(old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
    if old == new:
        return
    for tag, i, k, j, n in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if tag != "equal":
            for first, end, words in _pair_up(old[i:k], new[j:n]):
                yield Change(i + first, i + end, words)


def errors_between(typed: str, meant: str) -> list[Error]:
    """The words of `typed` that differ. A word left out or added is no spelling error."""
    spans, old = [match.span() for match in WORD.finditer(typed)], words_of(typed)
    errors = []
    for first, end, words in changes_between(old, words_of(meant)):
        if first == end or not words:
            continue
        kind = UNSORTED
        if end - first != len(words):
            kind = "spacing"
        elif old[first].replace("'", "") == words[0].replace("'", ""):
            kind = "apostrophe"
        errors.append(Error(spans[first][0], spans[end - 1][1], " ".join(words), kind))
    return errors


def _pair_up(old: Sequence[str], new: Sequence[str]) -> list[Change]:
    """Cut two differing stretches into the groups that take the fewest letter edits."""
    costs = {(0, 0): 0.0}
    steps = {}
    for i in range(len(old) + 1):
        for j in range(len(new) + 1):
            for m, n in _GROUPINGS:
                if m > i or n > j:
                    continue
                regrouping = 0 if m == n else 0.1 if m and n else 1.5
                letters = _letter_edits(" ".join(old[i - m : i]), " ".join(new[j - n : j]))
                cost = costs[i - m, j - n] + (letters + regrouping)
                if cost < costs.get((i, j), float("inf")):
                    costs[i, j], steps[i, j] = cost, (m, n)
    changes, i, j = [], len(old), len(new)
    while i or j:
        m, n = steps[i, j]
        if old[i - m : i] != new[j - n : j]:
            changes.append(Change(i - m, i, tuple(new[j - n : j])))
        i, j = i - m, j - n
    return changes[::-1]


@lru_cache(maxsize=1 << 16)
def _letter_edits(a: str, b: str) -> int:
    above = list(range(len(b) + 1))
    for i, x in enumerate(a):
        row = [i + 1]
        for j, y in enumerate(b):
            row.append(min(above[j + 1] + 1, row[j] + 1, above[j] + (x != y)))
        above = row
    return above[-1]
