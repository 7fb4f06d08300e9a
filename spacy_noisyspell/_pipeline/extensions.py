"""The Doc, Span and Token extensions. All are views of the stored findings.

Getters stand at module level, so that they can be pickled for worker processes.
"""

import warnings
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from .._errors import NoisyspellError
from . import storage
from .doc_text import recall_text
from .offsets import original_offsets
from .storage import Record


def register() -> None:
    for owner, name, accessors in (
        (Doc, "corrected_text", {"getter": doc_corrected_text}),
        (Doc, "corrections", {"getter": doc_corrections, "setter": set_doc_corrections}),
        (Span, "corrected_text", {"getter": span_corrected_text}),
        (Span, "corrections", {"getter": span_corrections}),
        (Span, "original_offsets", {"getter": original_offsets}),
        (Token, "corrected_text", {"getter": token_corrected_text}),
        (Token, "is_misspelled", {"getter": token_is_misspelled}),
        (Token, "suggestions", {"getter": token_suggestions}),
    ):
        existing = owner.get_extension(name)
        if existing and existing[2] is not accessors["getter"]:
            warnings.warn(
                f"noisyspell replaces the extension {owner.__name__}._.{name}, which other code "
                "had registered. Give that one another name to keep both.",
                stacklevel=2,
            )
        owner.set_extension(name, force=True, **accessors)


def _applied(doc: Doc, text: str, offset: int | None) -> list[tuple[int, int, Record]]:
    """The corrections that lie wholly in `text`: a span's at `offset`, or else the whole Doc's."""
    text_at = (lambda start, end: text[start:end]) if offset is None else partial(_text_at, doc)
    last = (offset or 0) + len(text)
    found = storage.read(doc, offset or 0, last, text_at)
    return [
        (start, end, record) for start, end, record in found if end <= last and record["applied"]
    ]


def _text_at(doc: Doc, start: int, end: int) -> str:
    """Without building all of the Doc's text."""
    numbers = range(len(doc))
    first = max(bisect_right(numbers, start, key=lambda i: doc[i].idx) - 1, 0)
    last = first + 1
    while last < len(doc) and doc[last].idx < end:
        last += 1
    return doc[first:last].text_with_ws[start - doc[first].idx : end - doc[first].idx]


def _corrected(doc: Doc, text: str, offset: int | None = None) -> str:
    if not doc.user_data:
        return text
    pieces: list[str] = []
    done, shift = 0, offset or 0
    for start, end, record in _applied(doc, text, offset):
        pieces += text[done : start - shift], record["suggestions"][0][0]
        done = end - shift
    return "".join(pieces) + text[done:]


def _corrections(doc: Doc, text: str, offset: int | None = None) -> list[dict[str, Any]]:
    return [
        {
            "start_char": start,
            "end_char": end,
            "original": record["original"],
            "replacement": record["suggestions"][0][0],
            "kind": record["kind"],
            "confidence": record["suggestions"][0][1],
            "suggestions": _suggestions(record),
        }
        for start, end, record in _applied(doc, text, offset)
    ]


def _suggestions(record: Record) -> list[tuple[str, float]]:
    return [(text, probability) for text, probability in record["suggestions"]]


def doc_corrected_text(doc: Doc) -> str:
    return _corrected(doc, recall_text(doc))


def doc_corrections(doc: Doc) -> list[dict[str, Any]]:
    return _corrections(doc, recall_text(doc)) if doc.user_data else []


def set_doc_corrections(doc: Doc, corrections: Iterable[Mapping[str, Any]]) -> None:
    """For gold annotations, and for `Doc.from_json`."""
    text, records, done = doc.text, {}, 0
    try:
        for correction in sorted(corrections, key=lambda c: c["start_char"]):
            start, end = correction["start_char"], correction["end_char"]
            if not done <= start < end <= len(text):
                raise ValueError(f"{start}:{end} is outside the text or overlaps another")
            best = str(correction["replacement"]), float(correction.get("confidence", 1))
            others = [s for s in correction.get("suggestions", ()) if s[0] != best[0]]
            records[start], done = (
                {
                    "original": text[start:end],
                    "kind": correction.get("kind", "nonword"),
                    "suggestions": [best, *others],
                    "applied": True,
                    "misspelled": True,
                },
                end,
            )
    except (KeyError, TypeError, ValueError) as error:
        raise NoisyspellError(
            f"Each correction needs a start_char, an end_char and a replacement ({error})."
        ) from error
    storage.take_all(doc)
    for start, record in records.items():
        storage.write(doc, text, start, record)


def span_corrected_text(span: Span) -> str:
    return _corrected(span.doc, span.text, span.start_char)


def span_corrections(span: Span) -> list[dict[str, Any]]:
    return _corrections(span.doc, span.text, span.start_char)


def _touching(token: Token) -> list[tuple[int, int, Record]]:
    doc = token.doc
    if not doc.user_data:
        return []
    earliest = max(0, token.idx - storage.LONGEST_FINDING)
    found = storage.read(doc, earliest, token.idx + len(token), partial(_text_at, doc))
    return [finding for finding in found if finding[1] > token.idx]


def token_corrected_text(token: Token) -> str:
    pieces: list[str] = []
    done = 0
    for start, end, record in _touching(token):
        if record["applied"]:
            if start >= token.idx:
                pieces += token.text[done : start - token.idx], record["suggestions"][0][0]
            done = end - token.idx
    return "".join(pieces) + token.text[done:]


def token_is_misspelled(token: Token) -> bool:
    return any(record["misspelled"] for _, _, record in _touching(token))


def token_suggestions(token: Token) -> list[tuple[str, float]]:
    records = sorted((record for _, _, record in _touching(token)), key=lambda r: not r["applied"])
    return _suggestions(records[0]) if records else []
