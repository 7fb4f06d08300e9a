"""Writes corrections into `token.norm_`, which trained components and the Matcher read."""

from spacy.tokens import Doc, Span

from .storage import Record


def _tokens(doc: Doc, start: int, record: Record) -> Span | None:
    return doc.char_span(start, start + len(record["original"]), alignment_mode="expand")


def set_norms(doc: Doc, start: int, record: Record) -> None:
    span = _tokens(doc, start, record)
    if not span:
        return
    record["norms"] = [token.norm_ for token in span]
    if record["kind"] == "apostrophe" and len(span) > 1:
        return  # the tokenizer has already read do|nt as do, not
    # A merged token may hold several corrections, so its whole corrected text is used.
    text = span._.corrected_text.replace("’", "'")
    tokens = list(span)
    while len(tokens) > 1 and not tokens[-2].whitespace_ and text.endswith(tokens[-1].text):
        text = text.removesuffix(tokens.pop().text)  # the 's of teachr|'s
    words = text.split(" ") if text.count(" ") + 1 == len(tokens) else [text]
    for token, word in zip(tokens, words, strict=False):
        token.norm_ = doc.vocab[word].norm_


def restore_norms(doc: Doc, start: int, record: Record) -> None:
    span = _tokens(doc, start, record) if start >= 0 and "norms" in record else None
    if span and len(span) == len(record["norms"]) and record["original"] in span.text:
        for token, norm in zip(span, record["norms"], strict=True):
            token.norm_ = norm
