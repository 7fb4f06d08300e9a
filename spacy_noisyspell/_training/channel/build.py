"""Learns the channel from pairs, from spellings by ear, or failing those from the text."""

from typing import NamedTuple

from ..._model.parts import Parts
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..inputs.real_errors import error_pairs
from ..inputs.sources import Sources
from ..report import Report, warn
from ..words.build import Words
from ..words.vocabulary import DICTIONARY, KNOWN, by_frequency
from .bootstrap import bootstrap, share_near_words, with_chance_slips
from .model import ChannelModel, encoded, learn_rules, pack_sound_rules
from .pairs import RESPELLINGS, draw_respellings, with_pairs
from .respelling import Respeller

_RESPELLED_WORDS = 25_000
_LEAST_NONWORDS = 50
_MOST_TRUST = 0.9


class Channel(NamedTuple):
    tables: Tables
    model: ChannelModel
    respeller: Respeller

    @property
    def sounds(self) -> Tables:
        """All that the search index needs of the channel."""
        return NO_TABLES.with_group("channel", {"sounds": self.model.sound_keys})


def learn_channel(
    words: Words, sources: Sources, adapted: Tables | None, bootstrap_passes: int, report: Report
) -> Channel:
    alphabet, entries = words.vocabulary.alphabet, words.vocabulary.entries
    model = ChannelModel(pack_sound_rules(sources.sound_rules, alphabet))
    if adapted:
        model = ChannelModel.unpack(adapted.group("channel"))
    common = by_frequency(entries, DICTIONARY)[:_RESPELLED_WORDS]
    respeller = Respeller(sources.spellings, sources.pronunciations, common)
    if pairs := sources.pairs + _real_pairs(sources):
        report.say("Learning the channel from pairs")
        model = with_pairs(model, pairs, sources.frequencies, alphabet)
    if respeller.segments:
        respellings = draw_respellings(respeller, entries, RESPELLINGS, seed=0)
        model.by_ear = learn_rules(encoded(respellings, alphabet))
    if not model.slips:
        model = _from_text(model, words, bootstrap_passes, report)
    return Channel(NO_TABLES.with_group("channel", model.pack(alphabet)), model, respeller)


def _real_pairs(sources: Sources) -> list[tuple[str, str]]:
    return [pair for pair in error_pairs(sources.errors) if pair[0] not in sources.withheld]


def _from_text(start: ChannelModel, words: Words, passes: int, report: Report) -> ChannelModel:
    vocabulary = words.vocabulary
    nonwords = {
        word: usage
        for word, usage in words.usages.items()
        if word not in vocabulary.entries or not vocabulary.entries[word].flags & KNOWN
    }
    if len(nonwords) < _LEAST_NONWORDS:
        warn("The text has too few non-words to learn typos from. Give pairs, or more text.")
    tables = vocabulary.pack(NO_TABLES.with_group("channel", start.pack(vocabulary.alphabet)))
    model = bootstrap(start, tables, nonwords, passes, report)
    # Where few non-words are near a word, even those are mostly names, dialect and rare forms.
    trust = _MOST_TRUST * share_near_words(Parts(tables), nonwords) ** 2
    return with_chance_slips(model, vocabulary.alphabet, trust)
