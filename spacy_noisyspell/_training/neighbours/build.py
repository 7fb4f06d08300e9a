"""Precomputes, for each known word, the words that it may have been typed for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import permutations

from ..._kernels.search import WEIGHT_OF_RARITY
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..inputs.sources import Sources
from ..report import Report
from ..searching import Matches, search_each
from ..words.vocabulary import (
    DICTIONARY,
    KNOWN,
    POSSESSIVE,
    SUGGEST,
    Entry,
    Vocabulary,
    by_frequency,
    is_name,
)
from .links import (
    HOMOPHONE,
    LISTED,
    Neighbour,
    Neighbours,
    differ_in_ending,
    unpack,
)
from .slips import slip_costs

# Channel costs for the confusions that letters alone would make seem rare.
_HOMOPHONE_COST = 3
_LISTED_COST = 1.2
_RARITY_COST = 0.45  # more, for each nat by which the typed word is the rarer
_ADDED_APOSTROPHE_COST = 3.5
_ENDING_COST = 1.5  # added where only an ending differs: that is mostly grammar, not spelling
_HIGHEST_COST = 10.5
_LEAST_ODDS = -10.5  # out of context, given an error
_MOST_NEIGHBOURS = 16
_MOST_FOR_RARE = 5
_RARE = 3e-7
_MOST_SEARCHED = 250_000  # rarer words that the text lacks are hardly ever typed for others


def find_neighbours(
    tables: Tables, vocabulary: Vocabulary, sources: Sources, adapted: Tables | None, report: Report
) -> Neighbours:
    """The words of the tables being `adapted` keep their neighbours by spelling."""
    parts, entries = Parts(tables), vocabulary.entries
    earlier = unpack(Parts(adapted)) if adapted else {}
    links = _links(entries, sources)
    slips = slip_costs(sources.errors, entries)
    found = {}
    ranks = {
        word: rank
        for rank, word in enumerate(by_frequency(entries, KNOWN))
        if word not in sources.informal and (len(word) > 1 or is_common(entries[word]))
    }
    bounds = {
        word: -WEIGHT_OF_RARITY * math.log(entries[word].frequency) - _LEAST_ODDS
        for word, rank in ranks.items()
        if word not in earlier and (rank < _MOST_SEARCHED or entries[word].count)
    }
    # Only real misspellings tell the channel which double slips people make.
    reach = 2 if sources.pairs or adapted else 1
    matches = search_each(
        parts, list(bounds), reach, by_sound=True, aligned=20, beam=10, bounds=list(bounds.values())
    )
    for word in report.track(ranks, "Finding each word's neighbours"):
        if word in bounds:
            near = {o.word: o for o in _by_spelling(word, next(matches), parts, entries)}
        else:
            near = {other.word: other for other in earlier.get(word, ()) if other.word in entries}
        for other, link in links.get(word, {}).items():
            cost = parts.channel.cost(parts.alphabet.encode(other), parts.alphabet.encode(word))[2]
            # Writers in doubt fall back on the commoner word.
            rarity_cost = (
                max(0, math.log(entries[other].frequency / entries[word].frequency)) * _RARITY_COST
            )
            usual = _LISTED_COST if link & LISTED else _HOMOPHONE_COST
            if link & LISTED and not link & HOMOPHONE:
                usual = max(usual, (usual + cost) / 2)
            if "'" in other and "'" not in word:
                usual, rarity_cost = usual / 2, 0  # and on the one with no apostrophe
            near[other] = Neighbour(other, min(cost + rarity_cost / 2, usual + rarity_cost), link)
        for other, cost in slips.get(word, {}).items():
            before = near.get(other, Neighbour(other, cost, 0))
            near[other] = before._replace(cost=min(cost, before.cost))
        ranked = sorted(
            (other for other in near.values() if {word, other.word} not in sources.variants),
            key=lambda other: (not other.link, -odds(word, other, entries), other.word),
        )
        if ranked:
            found[word] = ranked[
                : _MOST_FOR_RARE if entries[word].frequency < _RARE else _MOST_NEIGHBOURS
            ]
    return found


def is_common(entry: Entry) -> bool:
    return entry.frequency > 3e-3


def odds(typed: str, meant: Neighbour, entries: Mapping[str, Entry]) -> float:
    return math.log(entries[meant.word].frequency / entries[typed].frequency) - meant.cost


def _by_spelling(
    word: str, matches: Matches, parts: Parts, entries: Mapping[str, Entry]
) -> Iterable[Neighbour]:
    entry, encode, bare = entries[word], parts.alphabet.encode, word.replace("'", "")
    costs = {
        parts.spelling(other): cost
        for other, _, cost in matches
        if cost < _HIGHEST_COST or bare != word  # an added apostrophe has a cost of its own
    }
    if word[-1] == "s" and (possessive := f"{word[:-1]}'s") in entries:  # the index lacks rare ones
        costs[possessive] = parts.channel.cost(encode(possessive), encode(word))[2]
    for other, cost in costs.items():
        only_apostrophe = other.replace("'", "") == bare
        if only_apostrophe and len(other) < len(word):
            cost = _ADDED_APOSTROPHE_COST
        elif not only_apostrophe:
            if (entry.flags | entries[other].flags) & POSSESSIVE:
                continue
            if entries[other].frequency < 1e-4 and (is_name(entries[other]) or len(other) < 3):
                continue
            if len(other) == 1 and not is_common(entries[other]):
                continue
            cost += _ENDING_COST * differ_in_ending(word, other)
        neighbour = Neighbour(other, cost, 0)
        if cost < _HIGHEST_COST and odds(word, neighbour, entries) > _LEAST_ODDS:
            yield neighbour


def _links(entries: Mapping[str, Entry], sources: Sources) -> dict[str, dict[str, int]]:
    by_sound = defaultdict(list)
    for word, pronunciations in sources.pronunciations.items():
        entry = entries.get(word)
        if entry and entry.flags & (DICTIONARY | POSSESSIVE) == DICTIONARY and entry.capital < 0.7:
            for sounds in pronunciations if len(word) > 1 else ():
                by_sound[sounds].append(word)
    links: dict[str, dict[str, int]] = defaultdict(dict)
    for groups, link in ((by_sound.values(), HOMOPHONE), (sources.confusion_sets, LISTED)):
        for group in groups:
            for typed, meant in permutations([word for word in group if word in entries], 2):
                if typed != meant and entries[meant].flags & SUGGEST:
                    links[typed][meant] = links[typed].get(meant, 0) | link
    return links
