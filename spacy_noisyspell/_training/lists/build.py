"""Packs what the dictionaries and lists say of a spelling, and which affixes make new words."""

import math
from collections import Counter
from collections.abc import Collection

from ..._kernels.wordlists import AFFIX_LETTERS, STEM_LETTERS, Listing, build_lists
from ..._model.alphabet import Alphabet
from ..._model.tables import Tables
from ..cache import Cache
from ..groups import NO_TABLES, only
from ..inputs.scowl import TERM_SIZE
from ..inputs.sources import Sources

_LEAST_STEMS = 12  # that an affix is seen with
_STEPS_PER_NAT = 10


def collect_lists(
    sources: Sources, alphabet: Alphabet, base: Tables | None, english: bool, cache: Cache
) -> Tables:
    """A decision that is carried over needs the lists that it was learned with."""
    if base:
        return only(base, "lists")
    return cache.run(pack_lists, sources, alphabet) if english else NO_TABLES


def pack_lists(sources: Sources, alphabet: Alphabet) -> Tables:
    listed: dict[tuple[int, str, str], int] = {}
    for word, wider in sources.wider.items():
        if not word.endswith("'s"):
            listed[Listing.WIDER, word, ""] = wider.size + Listing.ONLY_NAME * wider.only_name
    for word in sources.misspellings:
        listed[Listing.MISSPELLING, word, ""] = 1
    # All that the list gives: the trees distrust any other change to a listed misspelling.
    given = [(typed, meant) for typed, some in sources.corrections.items() for meant in some]
    for typed, meant in sources.pairs + given:
        listed[Listing.CORRECTION, typed, meant.replace(" ", "")] = 1
    for first, second in (sorted(pair) for pair in sources.variants if len(pair) == 2):
        listed[Listing.VARIANT, first, second] = listed[Listing.VARIANT, second, first] = 1
    words = {word for word in sources.dictionary if word.islower() and word.isalpha()}
    words.update(w for w, e in sources.wider.items() if e.size <= TERM_SIZE and not e.only_name)
    for (listing, affix), count in _count_affixes(words).items():
        if count >= _LEAST_STEMS:
            listed[listing, affix, ""] = round(_STEPS_PER_NAT * math.log(count))
    entries = {}
    for (listing, first, second), value in listed.items():
        codes = alphabet.encode(first), alphabet.encode(second)
        if tuple(map(alphabet.decode, codes)) == (first, second):
            entries[int(listing), codes[0], codes[1]] = value
    return NO_TABLES.with_group("lists", {"slots": build_lists(entries)})


def _count_affixes(words: Collection[str]) -> Counter[tuple[int, str]]:
    """How many words each affix makes of others."""
    counts: Counter[tuple[int, str]] = Counter()
    for word in filter(str.isalpha, words):
        for size in range(1, min(AFFIX_LETTERS, len(word) - STEM_LETTERS) + 1):
            if size > 1 and word[size:] in words:
                counts[Listing.PREFIX, word[:size]] += 1
            if word[:-size] in words:
                counts[Listing.SUFFIX, word[-size:]] += 1
    return counts
