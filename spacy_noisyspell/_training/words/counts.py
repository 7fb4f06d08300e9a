"""Counts words and their capitals, before there is a lexicon to scan with."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..._errors import NoisyspellError
from ..._model.casing import capitals_mask
from ..._workers import map_in_order
from ..inputs.corpus import Corpus
from ..report import Report

_WORD = r"[^\W\d_]+(?:'[^\W\d_]+)*"
_PROSE = re.compile(rf"{_WORD}(?:-{_WORD})*")
_OPENER = re.compile(rf"""[.!?:\n“"] *[“"(]?({_WORD})""")
_AROUND = "\"'“”„‘«»()[].,;:!?¿¡*…"
_DASHES = re.compile("[—–]|--")


@dataclass
class WordCounts:
    """By the word as written."""

    everywhere: Counter[str] = field(default_factory=Counter)
    opening: Counter[str] = field(default_factory=Counter)  # where a capital means nothing

    def update(self, other: "WordCounts") -> None:
        self.everywhere.update(other.everywhere)
        self.opening.update(other.opening)


@dataclass(slots=True)
class Usage:
    count: int = 0
    capital: float | None = None  # the share with a capital inside a sentence, if it is ever there
    form: int = 0  # the mask of the commonest capitals


def count_corpus(corpus: Corpus, report: Report) -> dict[str, Usage]:
    shards = map_in_order(count_words, None, corpus.shards(), scheduler=corpus.scheduler)
    usages = summarise(report.track(shards, "Counting words"))
    if not usages:
        raise NoisyspellError(f"{corpus.files[0]}:1: the text holds no words.")
    return usages


def count_words(_: None, documents: list[str]) -> WordCounts:
    """A job for `map_in_order` that needs no tool."""
    text = "\n" + _DASHES.sub(" ", "\n".join(documents)).replace("’", "'")
    counts = WordCounts(opening=Counter(_OPENER.findall(text)))
    for chunk, count in Counter(text.split()).items():
        if _PROSE.fullmatch(chunk := chunk.strip(_AROUND)):
            for word in chunk.split("-"):
                counts.everywhere[word] += count
    return counts


def summarise(shards: Iterable[WordCounts]) -> dict[str, Usage]:
    """The usage of each word, by its lower case."""
    total = WordCounts()
    for shard in shards:
        total.update(shard)
    usages: dict[str, Usage] = {}
    inside: Counter[str] = Counter()
    capitalised: Counter[str] = Counter()
    for written, count in sorted(total.everywhere.items(), key=lambda item: (-item[1], item[0])):
        word = written.lower()
        usage = usages.setdefault(word, Usage())
        usage.count += count
        if written == word:
            inside[word] += count
        else:
            usage.form = usage.form or capitals_mask(written)
            inside[word] += max(0, count - total.opening[written])
            capitalised[word] += max(0, count - total.opening[written])
    for word, count in inside.items():
        if count:
            usages[word].capital = capitalised[word] / count
    return usages
