"""Which known words are taken for each other."""

from itertools import combinations

import numpy as np

from ..._model.parts import Parts
from .. import (
    confusions,
    context_counts,
    neighbours,
)
from ..examples import Examples
from ..vocabulary import (
    id_mapping,
)
from .state import Build


def link_words(build: Build) -> None:
    """Neighbours, confusion pairs, and the counts for the `bayes` method."""
    parts, entries, base = Parts(build.tables), build.vocabulary.entries, build.base
    earlier = neighbours.unpack(base) if base and build.settings.mode == "adapt" else {}
    build.neighbours = neighbours.find_neighbours(
        parts, entries, build.sources, earlier, build.report
    )
    words = build.vocabulary.words()
    seen = np.bincount(build.stream, minlength=len(words)).tolist()
    models = confusions.unpack(base.tables) if base else {}
    pairs = confusions.choose_pairs(build.neighbours, entries, dict(zip(words, seen, strict=True)))
    pairs = [pair for pair in pairs if pair not in models]
    listed = {
        pair
        for members in build.sources.confusion_sets
        for pair in combinations(sorted(members), 2)
    }
    if base:  # a domain's text is too small to improve on pairs that nobody asked for
        pairs = [pair for pair in pairs if pair in listed]
    else:
        pairs += confusions.choose_splits(build.splits, parts, build.stream)
    wanted = np.zeros(len(words), bool)
    wanted[[parts.id_of(word.partition("+")[0]) for pair in pairs for word in pair]] = True
    examples = Examples(build.stream, wanted)
    if not base:
        stems = confusions.owner_stems(parts, entries)
        models[neighbours.OWNER_PAIR] = confusions.train_owners(parts, examples, stems)
    models |= confusions.train_pairs(pairs, listed, parts, examples, build.report)
    if build.settings.confusion_sets:
        confusions.warn_of_untrained(build.sources.confusion_sets, models)
    sets = confusions.sets_of(build.neighbours, models)
    build.tables = confusions.pack(build.tables, models, sets).with_group(
        "neighbours", neighbours.pack(build.neighbours, words, entries, list(models))
    )
    companies = {}
    if base:
        companies = context_counts.unpack(base.tables.group("bayes"), id_mapping(base, parts))
    for member in {parts.id_of(word) for members in sets for word in members} - set(companies):
        companies[member] = context_counts.count_company(parts, examples, member)
    build.tables = build.tables.with_group("bayes", context_counts.pack(companies))
