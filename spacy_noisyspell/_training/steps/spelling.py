"""How words are misspelled, and how the alternatives for one are ranked."""

import math
import random

from ..._model.parts import Parts
from ..._model.tables import bundled_tables
from .. import (
    ranking,
)
from ..bootstrap import bootstrap
from ..channel import ChannelModel, encoded, learn_rules, pack_sound_rules
from ..report import warn
from ..respelling import Respeller
from ..vocabulary import (
    DICTIONARY,
    KNOWN,
    by_frequency,
)
from .state import Build

_RESPELLED_WORDS = 25_000
_RESPELLINGS = 150_000
_LEAST_NONWORDS = 50


def learn_channel(build: Build) -> None:
    sources, alphabet, entries = build.sources, build.vocabulary.alphabet, build.vocabulary.entries
    build.channel = ChannelModel(pack_sound_rules(sources.sound_rules, alphabet))
    if build.base and build.settings.mode == "adapt":
        build.channel = ChannelModel.unpack(build.base.tables.group("channel"))
    common = by_frequency(entries, DICTIONARY)[:_RESPELLED_WORDS]
    build.respeller = Respeller(sources.spellings, sources.pronunciations, common)
    if sources.pairs:
        build.report.say("Learning the channel from pairs")
        build.channel = _taught(build, build.channel, sources.pairs)
    if build.respeller.segments:
        build.channel.by_ear = learn_rules(encoded(_respellings(build, _RESPELLINGS, 0), alphabet))
    build.tables = build.tables.with_group("channel", build.channel.pack(alphabet))
    if not build.channel.slips:
        _bootstrap_channel(build)


def learn_ranker(build: Build) -> None:
    pairs, frequencies = build.sources.pairs, build.sources.frequencies
    if build.settings.mode != "english":
        donor = build.base.tables if build.base else bundled_tables()
        build.tables = build.tables.with_group("ranker", donor.group("ranker"))
        return
    build.report.say("Learning to rank lone words")
    # On pairs that the channel has not seen, or the ranker would trust it too much.
    start = ChannelModel(build.channel.sound_keys, by_ear=build.channel.by_ear)
    blind = _taught(build, start, [pair for k, pair in enumerate(pairs) if k % 4])
    parts = Parts(build.tables.with_group("channel", blind.pack(build.vocabulary.alphabet)))
    unseen = [(typed, meant, 15 if typed in frequencies else 1) for typed, meant in pairs[::4]]
    by_ear = [
        (typed, meant, 2)
        for typed, meant, _ in _respellings(build, _RESPELLINGS // 20, seed=1)
        if typed not in build.sources.dictionary
    ]
    weights = ranking.fit_ranker(parts, unseen + by_ear)
    build.tables = build.tables.with_group("ranker", {"weights": weights})


def _respellings(build: Build, count: int, seed: int) -> list[tuple[str, str, float]]:
    rng, words = random.Random(seed), list(build.respeller.segments)
    weights = [build.vocabulary.entries[word].frequency ** 0.5 for word in words]
    drawn = rng.choices(words, weights, k=count)
    return [(build.respeller.respell(word, rng.uniform(0.1, 0.5), rng), word, 1) for word in drawn]


def _taught(build: Build, start: ChannelModel, pairs: list[tuple[str, str]]) -> ChannelModel:
    # A misspelling that is common in the wild counts for more than a one-off.
    alphabet, frequencies = build.vocabulary.alphabet, build.sources.frequencies
    weighted = (
        (typed, meant, 1 + math.log2(1 + frequencies.get(typed, 0) / 1e-8))
        for typed, meant in pairs
    )
    return start.taught(encoded(weighted, alphabet), alphabet)


def _bootstrap_channel(build: Build) -> None:
    entries = build.vocabulary.entries
    nonwords = {
        word: usage
        for word, usage in build.usages.items()
        if word not in entries or not entries[word].flags & KNOWN
    }
    if len(nonwords) < _LEAST_NONWORDS:
        warn("The text has too few non-words to learn typos from. Give pairs, or more text.")
    build.channel = bootstrap(
        build.channel,
        build.vocabulary.pack(build.tables),
        nonwords,
        build.settings.bootstrap_passes,
        build.report,
    )
    build.tables = build.tables.with_group("channel", build.channel.pack(build.vocabulary.alphabet))
