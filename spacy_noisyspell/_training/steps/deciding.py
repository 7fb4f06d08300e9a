"""When to change the text."""

import math
import random
from collections.abc import Callable, Iterator
from functools import cache

from ..._evaluation.datasets import read_labelled
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.stop_words import STOP_WORD_RARITY
from ..._model.tables import bundled_tables
from .. import (
    decision,
    lexicon,
)
from ..corpus import Use
from ..misspeller import Misspeller
from ..planting import Planter
from ..report import warn
from ..vocabulary import (
    KNOWN,
)
from .state import Build

_PLANTED_WORDS = 10_000_000
_MOST_PLANTINGS = 12  # of one text; more would only teach the trees that text
_LEAST_ERRORS = 3000  # with fewer planted, the bundled decision is the better one


def learn_decision(build: Build) -> None:
    rows = None
    build.tables = decision.undecided(build.tables)
    if not build.base:
        rows = decision.label_edits(Parts(build.tables), _planted(build), _typo_test(build))
    if rows and rows.right.sum() >= _LEAST_ERRORS:
        build.report.say(f"Learning the decision from {len(rows.right):,} edits")
        build.tables = decision.learn(build.tables, rows)
    else:
        if rows and build.corpus.files:
            warn("The text is too small to learn the decision from; the bundled one is used.")
        donor = build.base.tables if build.base else bundled_tables()
        for group in ("right", "wrong", "decision"):
            build.tables = build.tables.with_group(group, donor.group(group))
    if build.settings.calibration:
        build.report.say("Calibrating on real errors")
        real = read_labelled(build.settings.calibration)
        build.tables = decision.calibrate(build.tables, real, build.sources.struck)


def _typo_test(build: Build) -> Callable[[str], bool]:
    """Recognises the listed misspellings, and a stop word run into another word."""
    parts, entries = Parts(build.tables), build.vocabulary.entries
    listed = build.sources.struck.union(
        typed for typed, _ in lexicon.clear_typos(build.typos, entries)
    )
    return cache(
        lambda word: word in listed or (word not in entries and _runs_together(word, parts, 10.5))
    )


def _planted(build: Build) -> Iterator[Labelled]:
    entries = build.vocabulary.entries
    documents = list(build.corpus.documents(Use.DECIDE))
    n_words = sum(text.count(" ") + 1 for text in documents)
    # Listed misspellings are struck from the lexicon. Those it has seen must be planted too.
    pairs = build.sources.pairs + lexicon.clear_typos(build.typos, entries)
    misspeller = Misspeller(
        build.vocabulary.alphabet,
        build.channel.slips,
        build.respeller,
        pairs,
        build.sources.frequencies,
    )
    planter = Planter(entries, build.neighbours, misspeller, _strange_words(build), build.sources)
    rng = random.Random(0)
    documents *= min(math.ceil(_PLANTED_WORDS / max(n_words, 1)), _MOST_PLANTINGS)
    for document in build.report.track(documents, "Planting errors"):
        yield from planter.texts(document, rng)


def _strange_words(build: Build) -> list[str]:
    """Names, jargon and borrowings that the lexicon does not accept."""
    entries = build.vocabulary.entries
    seen = [w for w, e in entries.items() if not e.flags & KNOWN and w not in build.typos]
    parts = Parts(build.tables)
    seen = [w for w in seen if not _runs_together(w, parts, 11)]
    borrowed = {w for words in build.sources.foreign.values() for w in words if w.isalpha()}
    borrowed -= entries.keys() | build.sources.struck
    return seen + sorted(filter(str.isascii, borrowed))[::5]


def _runs_together(word: str, parts: Parts, rarest: float) -> bool:
    readings = parts.splitter.readings(parts.alphabet.encode(word), False)
    rarities = [list(map(parts.rarity, words)) for words, _ in readings]
    return any(min(some) < STOP_WORD_RARITY and max(some) < rarest for some in rarities)
