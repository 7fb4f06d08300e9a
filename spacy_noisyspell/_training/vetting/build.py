"""Settles which strings are words."""

from typing import NamedTuple

from ..._model.parts import Parts
from ..._model.tables import Tables
from ..inputs.sources import Sources
from ..report import Report
from ..words.build import Words
from ..words.vocabulary import KNOWN, Vocabulary
from .typos import vet


class Vetted(NamedTuple):
    vocabulary: Vocabulary
    typos: dict[str, str]  # each with what it was typed for


def vet_words(
    words: Words, sources: Sources, channel: Tables, inherited: Tables | None, report: Report
) -> Vetted:
    """Words keep the classes, and the rows of vectors, that they have in `inherited` tables."""
    vocabulary = words.vocabulary.copy()
    typos = vet(vocabulary, words.doubtful, sources, words.usages, channel, report)
    if inherited:
        earlier = Vocabulary.unpack(Parts(inherited))
        vocabulary.specials = earlier.specials
        for word, entry in vocabulary.entries.items():
            if before := earlier.entries.get(word):
                entry.word_class, entry.row = before.word_class, before.row
            entry.modelled = bool(before and before.modelled and entry.flags & KNOWN)
    return Vetted(vocabulary, typos)
