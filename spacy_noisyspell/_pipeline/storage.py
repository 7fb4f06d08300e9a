"""How findings are kept in `doc.user_data`. docs/tables.md gives this as a saved format.

A finding is one plain dict, keyed as a token's extension value at the finding's first character.
spaCy shifts such keys when it slices or joins Docs. The dict holds the original text and no offset,
and is believed only while that text is still there.
"""

from collections.abc import Callable, Iterator
from typing import Any

from spacy.tokens import Doc

KEY = "noisyspell.v1"
LONGEST_FINDING = 100  # characters; bounds how far back a token looks

Record = dict[str, Any]


def _data(doc: Doc) -> dict[Any, Any]:
    return doc.user_data  # spaCy declares its keys to be strings, but itself uses tuples


def write(doc: Doc, start: int, record: Record) -> None:
    _data(doc)["._.", KEY, start, None] = record


def _starts(doc: Doc) -> list[int]:
    return [key[2] for key in _data(doc) if type(key) is tuple and key[:2] == ("._.", KEY)]


def take_all(doc: Doc) -> list[tuple[int, Record]]:
    """Remove the findings from a Doc, and return them."""
    return [(start, _data(doc).pop(("._.", KEY, start, None))) for start in _starts(doc)]


def read(
    doc: Doc, first: int, last: int, text_at: Callable[[int, int], str]
) -> Iterator[tuple[int, int, Record]]:
    """The findings that start in [first, last), in order, with their start and end."""
    data = _data(doc)
    starts = range(first, last) if last - first < 4 * len(data) else sorted(_starts(doc))
    done = first
    for start in starts:
        record = data.get(("._.", KEY, start, None))
        if record and done <= start < last:
            end = start + len(record["original"])
            if text_at(start, end) == record["original"]:
                yield start, end, record
                done = end
