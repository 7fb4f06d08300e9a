"""The models of a word in its context: n-grams, classes and vectors."""

import math

import numpy as np

from ..._model.parts import Parts
from .. import (
    backoff,
    classes,
    vectors,
)
from ..corpus import Corpus
from ..language_model import blend, count_text, smooth
from ..vocabulary import (
    APART,
    KNOWN,
    N_SPECIAL,
    SPLITS,
    SUGGEST,
    id_mapping,
)
from .state import Build


def model_language(build: Build) -> None:
    """The n-grams, and the word classes that their counts give."""
    settings, vocabulary, parts = build.settings, build.vocabulary, Parts(build.tables)
    n_tokens = parts.lexicon.n_modelled
    tokens = vocabulary.specials + [
        vocabulary.entries[word] for word in vocabulary.words()[N_SPECIAL:n_tokens]
    ]
    models, streams, seen = [], [], np.zeros(n_tokens)
    for corpus in _registers(build):
        counts, stream = count_text(corpus, build.tables, settings, build.report)
        build.report.say("Smoothing n-grams")
        models.append(smooth(counts, settings.max_ngrams))
        streams.append(stream)
        if not build.base and counts.counts[0].sum() > seen.sum():
            seen = counts.counts[0]
            for entry, word_class in zip(tokens, classes.cluster(counts).tolist(), strict=True):
                entry.word_class = word_class
        del counts
    build.stream = np.concatenate([build.stream, *streams])
    for entry, count in zip(vocabulary.specials, seen.tolist(), strict=False):
        entry.frequency = max(count / seen.sum(), 1e-4) if seen.any() else entry.frequency
    if build.corpus.files or settings.mode != "english":
        models += [model.over(parts.id_of, n_tokens) for model in build.sources.models]
    weights = [settings.text_weight / len(models) for _ in models]
    if build.base:
        new_ids = id_mapping(build.base, parts, build.base.lexicon.n_modelled)
        new_ids[new_ids >= n_tokens] = -1
        earlier = backoff.unpack(build.base.tables.group("ngrams"), build.base.ngrams.order)
        models.append(backoff.relabelled(earlier, new_ids, n_tokens))
        weights.append(1 - settings.text_weight)
    build.report.say("Mixing and pruning n-grams")
    frequencies = np.array([entry.frequency for entry in tokens])
    model = models[0] if models else backoff.without_context(frequencies)
    if len(models) > 1 or (models and not build.base):
        model = blend(models, weights, frequencies, settings.max_ngrams)
    else:  # carried over as it is, but for words that only a list has brought
        lacking = model.probabilities[0] == 0
        model.probabilities[0][lacking] = frequencies[lacking]
    _mark_splits(build, parts, model)
    classes.guess_missing(vocabulary)
    build.tables = vocabulary.pack(build.tables)
    build.tables = build.tables.with_group("ngrams", backoff.pack(model), order=len(model.trie))


def learn_vectors(build: Build) -> None:
    if build.base:
        build.tables = build.tables.with_group("vectors", build.base.tables.group("vectors"))
        return
    columns = build.tables.group("lexicon")
    rows = vectors.assign_rows(build.stream, columns["classes"], columns["flags"] & KNOWN)
    build.tables = build.tables.with_group("lexicon", {"rows": rows}).with_group(
        "vectors", vectors.train_vectors(build.stream, rows, build.report)
    )


def _registers(build: Build) -> list[Corpus]:
    """Informal text gets a model of its own, or the far larger rest would drown it."""
    files, informal = build.corpus.files, build.settings.informal
    casual = [path for path in files if path.name.partition(".")[0] in informal]
    if not casual:
        return [build.corpus] if files else []
    groups = (casual, [path for path in files if path not in casual])
    return [Corpus(group, build.corpus.field, build.corpus.set_aside) for group in groups if group]


def _mark_splits(build: Build, parts: Parts, model: backoff.BackoffModel) -> None:
    """Flag the words whose two halves follow each other in the n-grams."""
    bigrams, build.splits = model.trie[1], {}
    for word, entry in build.vocabulary.entries.items():
        if entry.flags & (KNOWN | APART) != KNOWN or word in build.sources.informal:
            continue
        bar = 5 - math.log(entry.frequency)
        for cut in range(1, len(word)):
            halves = [build.vocabulary.entries.get(half) for half in (word[:cut], word[cut:])]
            if all(half and half.flags & SUGGEST and half.frequency > 2e-6 for half in halves):
                first, second = parts.id_of(word[:cut]), parts.id_of(word[cut:])
                at = np.searchsorted(bigrams, first << 32 | second)
                if at < len(bigrams) and bigrams[at] == first << 32 | second:
                    joint = parts.rarity(first) - math.log(model.probabilities[1][at])
                    if joint < bar:
                        entry.flags |= SPLITS
                        bar, build.splits[word] = joint, (word[:cut], word[cut:])
