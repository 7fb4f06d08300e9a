"""Reads the dictionaries, lists and models that the user gives."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..._errors import NoisyspellError
from ..._files import lists
from ..._model.user_words import fold
from .arpa import read_arpa
from .hunspell import read_hunspell
from .sources import Sources


class UserFiles(NamedTuple):
    words: list[Path]
    hunspell: list[tuple[Path, Path]]  # .aff, .dic
    never_suggest: list[Path]
    pairs: list[Path]
    confusion_sets: list[Path]
    arpa: list[Path]
    errors: list[Path]


def add_user_files(sources: Sources, files: UserFiles) -> None:
    counts: dict[str, float] = {}
    for path in files.words:
        for entry, count in _filled(path, lists.read_counted_words(path)):
            for word in entry.replace("’", "'").replace("-", " ").split():
                sources.dictionary.add(word)
                if count:
                    counts[word.lower()] = counts.get(word.lower(), 0) + count
    total = sum(counts.values())
    for word, count in counts.items():
        sources.frequencies.setdefault(word, count / total)
    for _, path in files.hunspell:
        words, unsuggested, parts = read_hunspell(path)
        sources.dictionary.update(_filled(path, words))
        sources.never_suggest.update(map(fold, unsuggested))
        sources.compound_parts.update(parts)
    for path in files.never_suggest:
        sources.never_suggest.update(map(fold, _filled(path, lists.read_words(path))))
    for path in files.pairs:
        pairs = [(fold(a), fold(b)) for a, b in _filled(path, lists.read_pairs(path))]
        sources.pairs += pairs
    for path in files.confusion_sets:
        sources.confusion_sets += _filled(path, lists.read_sets(path))
    sources.models += map(read_arpa, files.arpa)


def _filled(path: Path, entries: Iterable) -> list:
    if found := list(entries):
        return found
    raise NoisyspellError(f"{path}:1: the file has no entries. Fill it or leave it out.")
