"""Reads errors that people made and corrected, less the corrections that only reword."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ..._evaluation.datasets import LONE_WORD, read_sets
from ..._model.labelled import Error, Labelled
from ..._model.user_words import fold
from .sources import Sources


def add_real_errors(sources: Sources, paths: list[Path]) -> None:
    words = {word.lower() for word in sources.dictionary}
    confusable = {(a, b) for members in sources.confusion_sets for a in members for b in members}

    def is_rewording(typed: str, meant: str) -> bool:
        wider = sources.wider.get(typed)
        if (typed, meant) in confusable or typed not in words:
            return False
        if {typed, meant} in sources.variants or (wider and wider.variant):
            return True
        sounds = sources.pronunciations
        return not _one_slip(typed, meant) and not (
            set(sounds.get(typed, ())) & set(sounds.get(meant, ()))
        )

    for texts in read_sets(paths).values():
        for text, errors, skipped in texts:
            reworded = [error for error in errors if is_rewording(*_pair(text, error))]
            kept = [error for error in errors if error not in reworded]
            sources.errors.append(Labelled(text, kept, skipped + [e[:2] for e in reworded]))


def error_pairs(texts: Iterable[Labelled]) -> Iterator[tuple[str, str]]:
    """(typed, meant), once for each time that the error was made."""
    return (_pair(text, error) for text, errors, _ in texts for error in errors)


def in_context(texts: Iterable[Labelled]) -> list[Labelled]:
    return [text for text in texts if all(error.kind != LONE_WORD for error in text.errors)]


def _pair(text: str, error: Error) -> tuple[str, str]:
    return fold(text[error.start : error.end]), fold(error.meant)


def _one_slip(typed: str, meant: str) -> bool:
    """Whether they differ in one letter, or in the order of two."""
    while typed and typed[:1] == meant[:1]:
        typed, meant = typed[1:], meant[1:]
    while typed and typed[-1:] == meant[-1:]:
        typed, meant = typed[:-1], meant[:-1]
    return max(len(typed), len(meant)) <= 1 or (len(typed) <= 3 and typed == meant[::-1])
