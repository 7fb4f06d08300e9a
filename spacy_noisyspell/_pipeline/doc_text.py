"""spaCy builds `doc.text` anew each time, at a fifth of the component's whole cost. The Doc that
was just processed is nearly always the next one read, so its text is kept."""

import weakref

from spacy.attrs import ORTH, SPACY
from spacy.tokens import Doc

from .._kernels.joining import join_tokens

_COLUMNS: list[int | str] = [ORTH, SPACY]
_latest: tuple[weakref.ref[Doc], tuple[int, int], str] | None = None


def _outline(doc: Doc) -> tuple[int, int]:
    """Tells a Doc that has since been filled with other words."""
    n_tokens = len(doc)
    return n_tokens, n_tokens and doc[n_tokens - 1].idx


def text_of(doc: Doc) -> str:
    """`doc.text`, without a Token for each word."""
    return join_tokens(doc.to_array(_COLUMNS), doc.vocab.strings)


def read_text(doc: Doc) -> str:
    text = text_of(doc)
    remember_text(doc, text)
    return text


def remember_text(doc: Doc, text: str) -> None:
    global _latest
    _latest = weakref.ref(doc), _outline(doc), text


def recall_text(doc: Doc) -> str:
    latest = _latest  # once, since another thread may replace it
    if latest and latest[0]() is doc and latest[1] == _outline(doc):
        return latest[2]
    return text_of(doc)
