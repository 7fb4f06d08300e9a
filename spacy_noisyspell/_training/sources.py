"""Everything a build learns from, other than running text."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from .._errors import NoisyspellError
from .._files import lists
from .._model.user_words import fold
from .hunspell import read_hunspell
from .model_files import ListedModel, read_arpa
from .settings import Settings

Sounds = tuple[str, ...]


@dataclass
class Sources:
    dictionary: set[str] = field(default_factory=set)  # as written; the rest is in lower case
    frequencies: dict[str, float] = field(default_factory=dict)  # evidence, typos and all
    foreign: dict[str, dict[str, float]] = field(default_factory=dict)  # frequencies by language
    struck: set[str] = field(default_factory=set)  # known misspellings
    never_suggest: set[str] = field(default_factory=set)  # *stem matches any word that holds it
    informal: set[str] = field(default_factory=set)  # typed on purpose
    variants: set[frozenset[str]] = field(default_factory=set)
    pairs: list[tuple[str, str]] = field(default_factory=list)  # typed, meant
    pronunciations: dict[str, list[Sounds]] = field(default_factory=dict)
    sound_rules: list[tuple[str, str]] = field(default_factory=list)
    spellings: list[str] = field(default_factory=list)  # the lines of assets/spellings.txt
    confusion_sets: list[list[str]] = field(default_factory=list)
    models: list[ListedModel] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)


def add_user_files(sources: Sources, settings: Settings) -> None:
    counts: dict[str, float] = {}
    for path in settings.words:
        for entry, count in _filled(path, lists.read_counted_words(path)):
            for word in entry.replace("’", "'").replace("-", " ").split():
                sources.dictionary.add(word)
                if count:
                    counts[word.lower()] = counts.get(word.lower(), 0) + count
    total = sum(counts.values())
    for word, count in counts.items():
        sources.frequencies.setdefault(word, count / total)
    for path in settings.hunspell:
        words, unsuggested = read_hunspell(path)
        sources.dictionary.update(_filled(path, words))
        sources.never_suggest.update(map(fold, unsuggested))
    for path in settings.never_suggest:
        sources.never_suggest.update(map(fold, _filled(path, lists.read_words(path))))
    for path in settings.pairs:
        pairs = [(fold(a), fold(b)) for a, b in _filled(path, lists.read_pairs(path))]
        sources.pairs += pairs
    for path in settings.confusion_sets:
        sources.confusion_sets += _filled(path, lists.read_sets(path))
    sources.models += map(read_arpa, settings.arpa)


def _filled(path: Path, entries: Iterable) -> list:
    if found := list(entries):
        return found
    raise NoisyspellError(f"{path}:1: the file has no entries. Fill it or leave it out.")
