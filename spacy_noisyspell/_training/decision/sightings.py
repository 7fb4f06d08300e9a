"""Lists every string that a frequency list has seen, even those too rare for the lexicon.

Dialect, old spellings and rare forms are mostly there, and chance slips mostly are not. The list
takes the place that an unabridged dictionary has in English, with rarity for its sizes.
"""

import math

from ..._kernels.wordlists import Listing, build_word_lists
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..inputs.sources import Sources
from ..words.vocabulary import DICTIONARY, Vocabulary

_STEPS_PER_NAT = 5
_DICTIONARY_SIZE, _LARGEST_SIZE = 35, 95


def pack_sightings(sources: Sources, vocabulary: Vocabulary) -> Tables:
    frequencies, encode = sources.sightings | sources.frequencies, vocabulary.alphabet.encode
    size_at = {
        frequency: min(max(round(-_STEPS_PER_NAT * math.log(frequency)), 1), _LARGEST_SIZE)
        for frequency in set(frequencies.values()) - {0}
    }
    sizes = {word: size_at[frequency] for word, frequency in frequencies.items() if frequency}
    sizes |= {
        word: _DICTIONARY_SIZE for word, e in vocabulary.entries.items() if e.flags & DICTIONARY
    }
    values = {codes: size for word, size in sizes.items() if (codes := encode(word))}
    return NO_TABLES.with_group("lists", {"slots": build_word_lists({Listing.WIDER: values})})
