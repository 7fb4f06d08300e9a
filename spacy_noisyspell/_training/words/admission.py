"""Decides which strings are words.

A dictionary is trusted. Frequency lists and text are only evidence, since both hold typos. A string
from them is accepted when it is well attested and too frequent to be explained as slips of a
commoner word; otherwise it is merely `seen`, and is judged in context like any other non-word.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from ..._model.casing import capitals_mask
from ..forms.compounds import compounds_of
from ..inputs.scowl import TERM_SIZE
from ..inputs.sources import Sources
from .counts import Usage
from .vocabulary import DICTIONARY, KNOWN, SUGGEST, Entry, Vocabulary

_UNATTESTED = 5e-9  # the frequency of a dictionary word that nothing else has seen
ATTESTED_COUNT = 3
_NAME_COUNT = 8  # sightings that make a name worth suggesting
_ATTESTED_FREQUENCY = 3e-7
_SLANG_FREQUENCY = 2e-6  # from here a word that edited text never uses may be suggested
_LEAST_LISTED = 1.3e-8
_MOST_FORMS = 200_000  # of a dictionary, unless more are attested
_LEAST_UNATTESTED = 30_000
_TERM_COUNT, _TERM_SHARE = 10, 0.05  # sightings, and for each sighting of the correction
_SMALLEST_TEXT = 200_000  # a word of a smaller text is not as frequent as it seems


def add_words(
    vocabulary: Vocabulary, sources: Sources, usages: Mapping[str, Usage], text_weight: float
) -> set[str]:
    """Enter the sources' and the text's words. Returns those that must still be vetted."""
    entries, alphabet = vocabulary.entries, vocabulary.alphabet
    forms = defaultdict(list)
    for written in sorted(_worth_entries(sources, usages)):
        forms[written.lower()].append(written)
    n_words = max(sum(usage.count for usage in usages.values()), 1)
    unattested = _UNATTESTED
    if entries:
        n_words = max(n_words, _SMALLEST_TEXT)
    elif not sources.frequencies:
        text_weight = 1
        # After Good and Turing: the words not seen are together as likely as those seen once.
        once = sum(usages[word].count == 1 for word in forms.keys() & usages.keys())
        share = min(once / (len(forms.keys() - usages.keys()) + 1), 0.5)
        unattested = max(unattested, share / n_words)
    listed_weight = (1 - text_weight) * (0.1 if entries else 1)
    for entry in entries.values():
        entry.frequency *= 1 - text_weight
    in_models = {word.lower() for model in sources.models for word in model.words}
    doubtful, least_count = set(), 1 + (n_words > 1e7)
    unused, compounds = Usage(), compounds_of(sources, alphabet)
    for word in sorted(forms.keys() | sources.frequencies.keys() | usages.keys() | in_models):
        usage, listed = usages.get(word, unused), sources.frequencies.get(word, 0)
        letters = alphabet.encode(word)
        if alphabet.decode(letters) != word or word.strip("'") != word or not word:
            continue
        entry = entries.get(word) or Entry(foreign=_foreignness(word, listed, sources))
        _set_capitals(entry, usage, forms.get(word, []))
        entry.frequency += listed_weight * listed + text_weight * usage.count / n_words
        entry.frequency = max(entry.frequency, unattested)
        entry.count += usage.count
        attested = (
            usage.count + (listed > 0) >= ATTESTED_COUNT
            or listed >= _ATTESTED_FREQUENCY
            or (word in in_models and not sources.frequencies)
            or (usage.count > 0 and is_term(word, sources))
        )
        if word in sources.misspellings and word not in forms.get(word, ()):
            if entry.capital < 0.5 or not (word in forms or usage.count >= _NAME_COUNT):
                continue  # only a name that looks like a typo stays, to be judged in context
        elif word in forms:
            entry.flags |= KNOWN | DICTIONARY | SUGGEST
        elif word in sources.informal:
            entry.flags |= KNOWN
        elif not entry.flags & KNOWN:
            if compounds and (listed or usage.count) and compounds.cost(letters) is not None:
                entry.flags |= KNOWN | DICTIONARY | SUGGEST
                attested = True  # so it is vetted: short parts can spell out a slip
            elif attested:
                enough = _NAME_COUNT if entry.capital > 0.5 and n_words > 1e7 else 2
                familiar = usage.count >= enough or listed >= _SLANG_FREQUENCY
                familiar |= usage.count > 0 and listed > 0 and is_term(word, sources)
                entry.flags |= KNOWN | SUGGEST * (familiar or not sources.frequencies)
            elif listed < _LEAST_LISTED and word not in entries and usage.count < least_count:
                continue
            if attested or word not in entries:
                doubtful.add(word)
        entries[word] = entry
        entry.modelled |= entry.flags & KNOWN > 0 and (
            usage.count > least_count**2 or word in in_models
        )
    return doubtful


def unlist_terms(sources: Sources, usages: Mapping[str, Usage]) -> Sources:
    """Strike from the misspellings the terms that edited text uses too often for slips."""

    def count(word: str) -> int:
        return usages[word].count if word in usages else 0

    terms = {
        typed
        for typed, meant in sources.corrections.items()
        if is_term(typed, sources) and not any(" " in word for word in meant)
        if count(typed) >= max(_TERM_COUNT, _TERM_SHARE * max(map(count, meant)))
    }
    return replace(
        sources,
        misspellings=sources.misspellings - terms,
        corrections={t: meant for t, meant in sources.corrections.items() if t not in terms},
        pairs=[pair for pair in sources.pairs if pair[0] not in terms],
    )


def _worth_entries(sources: Sources, usages: Mapping[str, Usage]) -> Collection[str]:
    """Of a dictionary with millions of forms: the attested ones, and the shortest of the rest."""
    if len(sources.dictionary) <= _MOST_FORMS:
        return sources.dictionary
    attested = usages.keys() | sources.frequencies.keys() | sources.never_suggest
    attested.update(word.lower() for model in sources.models for word in model.words)
    chosen = [word for word in sources.dictionary if word.lower() in attested]
    others = (word for word in sources.dictionary if word.lower() not in attested)
    room = max(_MOST_FORMS - len(chosen), _LEAST_UNATTESTED)
    return chosen + heapq.nsmallest(room, others, key=lambda word: (len(word), word))


def is_term(word: str, sources: Sources) -> bool:
    """Whether an unabridged dictionary has the word, and it is too long to be there by chance."""
    wider = sources.wider.get(word)
    return bool(wider and wider.size <= TERM_SIZE and not wider.only_name and len(word) > 5)


def _set_capitals(entry: Entry, usage: Usage, forms: list[str]) -> None:
    has_small_form = any(form.islower() for form in forms)
    if usage.capital is not None:
        entry.capital += (usage.capital - entry.capital) * usage.count / (usage.count + entry.count)
    elif not entry.count:
        entry.capital = float(not has_small_form and bool(forms or usage.form))
    if entry.capital < (0.97 if has_small_form else 0.8):
        entry.form = 0
    elif not entry.form:
        entry.form = usage.form or (capitals_mask(forms[0]) if forms else 0)


def _foreignness(word: str, listed: float, sources: Sources) -> int:
    """How much likelier the word is in another language, in nats."""
    if not sources.foreign:
        return 0
    elsewhere = max((words.get(word, 0) for words in sources.foreign.values()), default=0)
    return round(math.log(1 + elsewhere / max(listed, _UNATTESTED)))
