"""Counts, smooths and mixes the n-grams, and completes the lexicon with what they show."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._model.parts import Parts
from ..._model.tables import Tables
from ..inputs.corpus import Corpus, short_name
from ..inputs.listed_model import ListedModel
from ..report import Report
from ..words.vocabulary import APART, KNOWN, N_SPECIAL, SPLITS, SUGGEST, Vocabulary, id_mapping
from . import backoff, classes
from .backoff import BackoffModel
from .language_model import blend, count_text, from_listed, smooth

Splits = dict[str, tuple[str, str]]


class NgramSettings(NamedTuple):
    order: int
    max_ngrams: int
    text_weight: float
    informal_files: list[str]


class Ngrams(NamedTuple):
    tables: Tables  # the n-grams, the lexicon and its index
    vocabulary: Vocabulary  # now with classes
    stream: np.ndarray  # the text as word ids
    splits: Splits  # the words that are also written as two


def model_ngrams(
    corpus: Corpus,
    vocabulary: Vocabulary,
    sounds: Tables,
    listed: Sequence[ListedModel],
    informal_words: Collection[str],
    base: Tables | None,
    settings: NgramSettings,
    report: Report,
) -> Ngrams:
    vocabulary = vocabulary.copy()
    parts = Parts(vocabulary.pack(sounds, indexed=False))
    n_tokens = parts.lexicon.n_modelled
    tokens = vocabulary.specials + [
        vocabulary.entries[word] for word in vocabulary.words()[N_SPECIAL:n_tokens]
    ]
    models, streams, seen = [], [np.zeros(0, np.int32)], np.zeros(n_tokens)
    for register in _registers(corpus, settings.informal_files):
        counts, stream = count_text(register, parts.tables, settings.order, report)
        report.say("Smoothing n-grams")
        models.append(smooth(counts, settings.max_ngrams))
        streams.append(stream)
        if not base and counts.counts[0].sum() > seen.sum():
            seen = counts.counts[0]
            for entry, word_class in zip(tokens, classes.cluster(counts).tolist(), strict=True):
                entry.word_class = word_class
        del counts
    for entry, count in zip(vocabulary.specials, seen.tolist(), strict=False):
        entry.frequency = max(count / seen.sum(), 1e-4) if seen.any() else entry.frequency
    models += [from_listed(model, parts.id_of, n_tokens) for model in listed]
    report.say("Mixing and pruning n-grams")
    earlier = _renumbered(Parts(base), parts) if base else None
    model = _mix(models, earlier, np.array([entry.frequency for entry in tokens]), settings)
    splits = _mark_splits(vocabulary, parts, model, informal_words)
    classes.guess_missing(vocabulary)
    tables = vocabulary.pack(sounds).with_group(
        "ngrams", backoff.pack(model), order=len(model.trie)
    )
    return Ngrams(tables, vocabulary, np.concatenate(streams), splits)


def _registers(corpus: Corpus, informal: Collection[str]) -> list[Corpus]:
    """Informal text gets a model of its own, or the far larger rest would drown it."""
    casual = [path for path in corpus.files if short_name(path) in informal]
    if not casual:
        return [corpus] if corpus.files else []
    groups = (casual, [path for path in corpus.files if path not in casual])
    return [replace(corpus, files=group, n_shards=None) for group in groups if group]


def _renumbered(base: Parts, parts: Parts) -> BackoffModel:
    """The base's n-grams in the new word ids."""
    new_ids = id_mapping(base, parts, base.lexicon.n_modelled)
    new_ids[new_ids >= parts.lexicon.n_modelled] = -1
    earlier = backoff.unpack(base.tables.group("ngrams"), base.tables.meta["order"])
    return backoff.relabelled(earlier, new_ids, parts.lexicon.n_modelled)


def _mix(
    models: list[BackoffModel],
    earlier: BackoffModel | None,
    frequencies: np.ndarray,
    settings: NgramSettings,
) -> BackoffModel:
    if not models:  # carried over as it is, but for words that only a list has brought
        model = earlier or backoff.without_context(frequencies)
        lacking = model.probabilities[0] == 0
        model.probabilities[0][lacking] = frequencies[lacking]
        return model
    weights = [settings.text_weight / len(models)] * len(models)
    if earlier:
        models, weights = [*models, earlier], [*weights, 1 - settings.text_weight]
    return blend(models, weights, frequencies, settings.max_ngrams)


def _mark_splits(
    vocabulary: Vocabulary, parts: Parts, model: BackoffModel, informal: Collection[str]
) -> Splits:
    """Flag the words whose two halves follow each other in the n-grams."""
    bigrams, splits = model.trie[1], {}
    usual = {w for w, e in vocabulary.entries.items() if e.flags & SUGGEST and e.frequency > 2e-6}
    for word, entry in vocabulary.entries.items():
        if entry.flags & (KNOWN | APART) != KNOWN or word in informal:
            continue
        highest_cost = 5 - math.log(entry.frequency)
        for cut in range(1, len(word)):
            if word[:cut] in usual and word[cut:] in usual:
                first, second = parts.id_of(word[:cut]), parts.id_of(word[cut:])
                at = np.searchsorted(bigrams, first << 32 | second)
                if at < len(bigrams) and bigrams[at] == first << 32 | second:
                    joint = parts.rarity(first) - math.log(model.probabilities[1][at])
                    if joint < highest_cost:
                        entry.flags |= SPLITS
                        highest_cost, splits[word] = joint, (word[:cut], word[cut:])
    return splits
