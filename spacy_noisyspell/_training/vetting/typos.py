"""Tells rare words from typos: a typo is no more frequent than slips of a commoner word explain."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from ..._model.parts import Parts
from ..._model.tables import Tables
from ..inputs.sources import Sources
from ..report import Report
from ..searching import search_each
from ..words.admission import ATTESTED_COUNT, is_term
from ..words.counts import Usage
from ..words.vocabulary import APART, DICTIONARY, KNOWN, POSSESSIVE, SUGGEST, Entry, Vocabulary

_TEXT_SLACK = 3  # counts in a text are noisier than a frequency list's
_PLAUSIBLE_SLIP = 10  # the channel cost under which one sighting is taken for a typo


def vet(
    vocabulary: Vocabulary,
    doubtful: set[str],
    sources: Sources,
    usages: Mapping[str, Usage],
    tables: Tables,
    report: Report,
) -> dict[str, str]:
    """Demote the doubtful words that look like typos. Returns each with what it was typed for."""
    entries = vocabulary.entries
    parts = Parts(vocabulary.pack(tables))
    n_words = sum(usage.count for usage in usages.values())
    typos = {}
    counts = {word: usages.get(word, Usage()).count for word in sorted(doubtful)}
    words = [w for w, count in counts.items() if count < ATTESTED_COUNT or not is_term(w, sources)]
    found = search_each(parts, words, 2, by_sound=False, aligned=5, beam=3)
    for word, matches in zip(report.track(words, "Telling words from typos"), found, strict=True):
        count, listed = counts[word], sources.frequencies.get(word, 0)
        for other, _, cost in matches:
            meant = parts.spelling(other)
            if entries[meant].frequency < 3 * entries[word].frequency and (
                count >= ATTESTED_COUNT or not entries[meant].flags & DICTIONARY
            ):
                continue
            if listed:
                is_typo = entries[word].frequency < entries[meant].frequency * math.exp(-cost)
            else:
                meant_count = max(
                    usages.get(meant, Usage()).count, entries[meant].frequency * n_words
                )
                expected = _TEXT_SLACK * meant_count * math.exp(-cost)
                is_typo = cost < _PLAUSIBLE_SLIP and count < ATTESTED_COUNT + expected
            # Names are near other words by chance, and are seldom slips of them.
            if is_typo and (entries[word].capital < 0.9 or count < ATTESTED_COUNT or cost < 1):
                typos[word] = meant
                break
    for word in typos:
        if word in sources.frequencies:
            entries[word] = replace(entries[word], flags=0, modelled=False)
        else:
            del entries[word]
    for word in chain(*(pair for pair in sources.variants if "+" in "".join(pair))):
        if word in entries:
            entries[word].flags |= APART
    _settle_possessives(entries)
    _withhold_offensive(entries, sources)
    return typos


def clear_typos(
    typos: Mapping[str, str], entries: Mapping[str, Entry], sources: Sources
) -> list[tuple[str, str]]:
    """The frequency list's typos that can hardly be names, foreign words or rare inflections."""
    return [
        (typed, meant)
        for typed, meant in typos.items()
        if typed in entries
        and meant in entries
        and typed not in sources.wider
        and {typed, meant} not in sources.variants
        and min(len(typed), len(meant)) > 6
        and entries[typed].count < 2
        and entries[typed].foreign < 2
        and max(entries[typed].capital, entries[meant].capital) < 0.5
        and entries[meant].flags & (DICTIONARY | POSSESSIVE) == DICTIONARY
        and entries[meant].frequency > 100 * entries[typed].frequency
        and not (typed.startswith(meant[:-1]) and typed[-1] in "sdryao")
    ]


def _settle_possessives(entries: dict[str, Entry]) -> None:
    """A possessive is as right as its stem. The few that are very common are contractions."""
    for word, entry in entries.items():
        if not word.endswith("'s") or not (stem := entries.get(word[:-2])):
            continue
        if stem.flags & KNOWN:
            entry.flags |= KNOWN
            entry.flags &= stem.flags | ~SUGGEST
        if entry.frequency < 4e-5 or stem.frequency < 2e-4 or stem.capital > 0.2:
            entry.flags |= POSSESSIVE
        if entry.count < ATTESTED_COUNT:
            entry.capital, entry.form = stem.capital, stem.form


def _withhold_offensive(entries: dict[str, Entry], sources: Sources) -> None:
    stems = [word[1:] for word in sources.never_suggest if word.startswith("*")]
    for word, entry in entries.items():
        if entry.flags & SUGGEST and (
            word in sources.never_suggest
            or (not entry.flags & DICTIONARY and any(stem in word for stem in stems))
        ):
            entry.flags &= ~SUGGEST
