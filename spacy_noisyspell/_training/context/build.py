"""The network or vectors, the confusion pairs with their neighbours, and `bayes` counts."""

from itertools import combinations

import numpy as np

from ..._model.parts import Parts
from ..._model.tables import Tables
from ..cache import Cache
from ..groups import NO_TABLES, combined, only
from ..neighbours import links
from ..neighbours.links import POSSESSIVE_PAIR, Neighbours
from ..network.attach import attach_network
from ..ngrams.build import Ngrams
from ..report import Report
from ..words.vocabulary import id_mapping
from . import bayes_counts, confusions
from .examples import Examples
from .vectors import learn_vectors


def model_context(
    ngrams: Ngrams,
    neighbours: Neighbours,
    confusion_sets: list[list[str]],
    warn_if_untrained: bool,
    base: Tables | None,
    network: Tables | None,
    cache: Cache,
    report: Report,
) -> Tables:
    if network:  # it sees all that the vectors would
        vectors = attach_network(network, ngrams.tables)
    elif base:
        vectors = only(base, "vectors")
    else:
        vectors = cache.run(learn_vectors, ngrams.tables, ngrams.stream, report)
    pairs = cache.run(learn_confusions, ngrams, neighbours, confusion_sets, base, report)
    if warn_if_untrained:
        confusions.warn_of_untrained(confusion_sets, confusions.unpack(pairs))
    return combined(vectors, pairs)


def learn_confusions(
    ngrams: Ngrams,
    neighbours: Neighbours,
    confusion_sets: list[list[str]],
    base: Tables | None,
    report: Report,
) -> Tables:
    parts, entries, words = (
        Parts(ngrams.tables),
        ngrams.vocabulary.entries,
        ngrams.vocabulary.words(),
    )
    seen = np.bincount(ngrams.stream, minlength=len(words)).tolist()
    models = confusions.unpack(base) if base else {}
    pairs = confusions.choose_pairs(neighbours, entries, dict(zip(words, seen, strict=True)))
    pairs = [pair for pair in pairs if pair not in models]
    listed = {pair for members in confusion_sets for pair in combinations(sorted(members), 2)}
    if base:  # a domain's text is too small to improve on pairs that nobody asked for
        pairs = [pair for pair in pairs if pair in listed]
    else:
        pairs += confusions.choose_splits(ngrams.splits, parts, ngrams.stream)
    wanted = np.zeros(len(words), bool)
    wanted[[parts.id_of(word.partition("+")[0]) for pair in pairs for word in pair]] = True
    examples = Examples(ngrams.stream, wanted)
    if not base:
        stems = confusions.possessive_stems(parts, entries)
        models[POSSESSIVE_PAIR] = confusions.train_possessives(parts, examples, stems)
    models |= confusions.train_pairs(pairs, listed, parts, examples, report)
    sets = confusions.sets_of(neighbours, models)
    return (
        confusions.pack(NO_TABLES, models, sets)
        .with_group("neighbours", links.pack(neighbours, words, entries, list(models)))
        .with_group("bayes", _count_for_bayes(sets, parts, examples, base))
    )


def _count_for_bayes(
    sets: list[list[str]], parts: Parts, examples: Examples, base: Tables | None
) -> dict[str, np.ndarray]:
    counts = (
        bayes_counts.unpack(base.group("bayes"), id_mapping(Parts(base), parts)) if base else {}
    )
    for member in {parts.id_of(word) for members in sets for word in members} - set(counts):
        counts[member] = bayes_counts.count_context(parts, examples, member)
    return bayes_counts.pack(counts)
