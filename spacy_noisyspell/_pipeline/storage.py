"""How findings are kept in `doc.user_data`. docs/tables.md gives this as a saved format.

A finding is one plain dict, keyed as a token's extension value at the finding's first character.
spaCy shifts such keys when it slices or joins Docs, but gives a slice the findings of all its
parent, and in a joined Doc those strays land anywhere. So each finding has a name of its own, that
no stray can overwrite, and is believed only while its text and its surroundings are still there.
"""

import re
import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

LONGEST_FINDING = 100  # characters; bounds how far back a token looks

_PREFIX = "noisyspell.v2."
_NAMES = (_PREFIX, "noisyspell.v1")
_MARGIN = 12  # characters on each side
_NEIGHBOUR = re.compile(r"\s*(?:\w+|\S)?")
_FEW = 30  # keys, which are faster sorted again than looked up

Record = dict[str, Any]
Place = tuple[int, str]  # start, name
TextAt = Callable[[int, int], str]

_sorted: WeakKeyDictionary[Doc, tuple[tuple[int, int], list[Place]]] = WeakKeyDictionary()


def _data(doc: Doc) -> dict[Any, Any]:
    return doc.user_data  # spaCy declares its keys to be strings, but itself uses tuples


def write(doc: Doc, text: str, start: int, record: Record, of_known: bool = False) -> None:
    """A change `of_known` words is right only in its context."""
    end = start + len(record["original"])
    around = _neighbours(text[max(start - _MARGIN, 0) : start], text[end : end + _MARGIN])
    record |= {"around": around, "of_known": of_known}
    signature = "\n".join([record["original"], record["suggestions"][0][0], *around])
    checksum = zlib.crc32(signature.encode(errors="replace"), record["applied"])
    _data(doc)["._.", f"{_PREFIX}{checksum:08x}", start, None] = record


def take_all(doc: Doc) -> list[tuple[int, Record]]:
    """Remove the findings from a Doc, and return them."""
    places = _list_places(doc)
    _sorted.pop(doc, None)
    return [(start, _data(doc).pop(("._.", name, start, None))) for start, name in places]


def read(doc: Doc, first: int, last: int, text_at: TextAt) -> Iterator[tuple[int, int, Record]]:
    """The findings that start in [first, last), in order, with their start and end."""
    data, places, done = _data(doc), _places(doc), first
    for start, name in places[bisect_left(places, (first,)) : bisect_left(places, (last,))]:
        record = data.get(("._.", name, start, None))
        if record and start >= done:
            end = start + len(record["original"])
            if text_at(start, end) == record["original"] and _belongs(record, start, end, text_at):
                yield start, end, record
                done = end


def _belongs(record: Record, start: int, end: int, text_at: TextAt) -> bool:
    """A slice may have lost the text on a side, and a join may have brought other text there."""
    if "around" not in record:  # format 1
        return True
    now = _neighbours(text_at(max(start - _MARGIN, 0), start), text_at(end, end + _MARGIN))
    (left, right), (was_left, was_right) = now, record["around"]
    if (
        left[-1:].isalpha() > was_left[-1:].isalpha()
        or right[:1].isalpha() > was_right[:1].isalpha()
    ):
        return False  # inside some longer word
    if not record["of_known"] or left == was_left or right == was_right:
        return True
    return was_left.endswith(left) and was_right.startswith(right.rstrip())


def _neighbours(before: str, after: str) -> list[str]:
    """The nearest word or sign on each side, with the space up to it."""
    left, right = _NEIGHBOUR.match(before[::-1]), _NEIGHBOUR.match(after)
    assert left and right  # they may be empty
    return [left[0][::-1], right[0]]


def _places(doc: Doc) -> list[Place]:
    """Kept for a large Doc, or reading each of its tokens would take quadratic time."""
    data = _data(doc)
    if len(data) < _FEW:
        return _list_places(doc)
    state, kept = (id(data), len(data)), _sorted.get(doc)
    if not kept or kept[0] != state:
        kept = _sorted[doc] = state, _list_places(doc)
    return kept[1]


def _list_places(doc: Doc) -> list[Place]:
    return sorted(
        (key[2], key[1])
        for key in _data(doc)
        if type(key) is tuple and len(key) == 4 and str(key[1]).startswith(_NAMES)
    )
