"""Hashes a dictionary's rare forms, its parts of compounds, and strings that were seldom seen."""

import math
from collections.abc import Container, Iterator

from ..._kernels.forms import Role, form_value
from ..._kernels.wordlists import Listing, build_word_lists
from ..._model.rare_forms import SHORTEST_SIGHTING
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..inputs.sources import Sources
from ..words.vocabulary import DICTIONARY, KNOWN, SUGGEST, Vocabulary

_UNSEEN_RARITY = 18
_LONGEST_LINK = 2  # letters that join a part to the next: Arbeit-s-zeit


def collect_forms(
    sources: Sources, vocabulary: Vocabulary, typos: Container[str], base: Tables | None
) -> Tables:
    """What a base has is kept, unless a new dictionary brings forms of its own."""
    values = dict(_values(sources, vocabulary))
    if not values:
        kept = base.group("forms") if base else {}
        facts = {"compounds": base.meta["compounds"]} if base and kept else {}
        return NO_TABLES.with_group("forms", kept, **facts)
    sightings = {} if base else dict(_sightings(sources, vocabulary, typos))
    arrays = {"slots": build_word_lists({Listing.FORM: values, Listing.SIGHTING: sightings})}
    return NO_TABLES.with_group("forms", arrays, compounds=bool(sources.compound_parts))


def _values(sources: Sources, vocabulary: Vocabulary) -> Iterator[tuple[bytes, int]]:
    entries, encode = vocabulary.entries, vocabulary.alphabet.encode
    whole, withheld = int(Role.WHOLE), sources.never_suggest | sources.misspellings
    for word in map(str.lower, sources.dictionary):
        if word not in entries and word not in withheld and (codes := encode(word)):
            yield codes, form_value(whole, _UNSEEN_RARITY)
    for part, roles in sources.compound_parts.items():
        if codes := encode(part):
            stems = (entries.get(part[: len(part) - cut]) for cut in range(_LONGEST_LINK + 1))
            stem = next((entry for entry in stems if entry and entry.flags & KNOWN), None)
            rarity = -math.log(stem.frequency) if stem else _UNSEEN_RARITY
            yield codes, form_value(roles, min(rarity, _UNSEEN_RARITY))


def _sightings(
    sources: Sources, vocabulary: Vocabulary, typos: Container[str]
) -> Iterator[tuple[bytes, int]]:
    """What is attested too thinly for the lexicon to suggest it."""
    frequencies = sources.sightings | {
        word: 0 if entry.flags & (DICTIONARY | SUGGEST) else entry.frequency
        for word, entry in vocabulary.entries.items()
    }
    withheld, encode = sources.never_suggest | sources.misspellings, vocabulary.alphabet.encode
    for word, frequency in frequencies.items():
        usable = frequency and len(word) >= SHORTEST_SIGHTING and word.isalpha()
        if usable and word not in typos and word not in withheld and (codes := encode(word)):
            yield codes, max(round(-math.log(frequency)), 1)
