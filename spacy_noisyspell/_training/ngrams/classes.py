"""Groups words that occur in the same contexts into classes."""

import warnings
from collections import Counter, defaultdict

import numpy as np
from scipy import sparse
from scipy.cluster.vq import kmeans2
from scipy.spatial.distance import cdist

from ..._kernels.lexicon import Special
from ..words.vocabulary import N_SPECIAL, POSSESSIVE, Vocabulary, is_name
from .counts import NgramCounts, parents_of, words_of

CLASS_COUNT = 128

_OWN_CLASSES = 36  # the commonest tokens are each a class
_CONTEXT_WORDS = 200  # the neighbours that the first clustering goes by
_SEEDED = 6000
_LEAST_COUNT = 6
_ROUNDS = 15


def cluster(counts: NgramCounts) -> np.ndarray:
    """A class for each token of the n-grams, or -1 for one seen too seldom."""
    seen, keys = counts.counts[0], counts.trie[1]
    n_tokens = len(seen)
    following = sparse.csr_array(
        (counts.counts[1].astype(float), (parents_of(keys), words_of(keys))), (n_tokens, n_tokens)
    )
    sides = [following, following.T.tocsr()]
    classes = np.full(n_tokens, -1)
    classes[:_OWN_CLASSES] = np.arange(min(n_tokens, _OWN_CLASSES))
    free = np.flatnonzero((seen >= _LEAST_COUNT) & (classes < 0))
    n_free = min(CLASS_COUNT - _OWN_CLASSES, len(free) // 4)
    if not n_free:
        return classes
    seeds = free[np.argsort(-seen[free], kind="stable")[:_SEEDED]]
    profiles = np.hstack([side[seeds][:, :_CONTEXT_WORDS].toarray() for side in sides])
    points = np.sqrt(profiles / seen[seeds, None])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an empty cluster does no harm
        _, labels = kmeans2(points, _first_centres(points, n_free), 15, minit="matrix")
    classes[seeds] = _OWN_CLASSES + labels
    # Then by the classes of their neighbours, which even a rare word has enough of.
    weights = seen[free] ** -0.3
    for _ in range(_ROUNDS):
        placed = np.flatnonzero(classes >= 0)
        members = sparse.csr_array(
            (np.ones(len(placed)), (placed, classes[placed])), (n_tokens, CLASS_COUNT)
        )
        fits = np.zeros((len(free), CLASS_COUNT))
        for side in sides:
            contexts = side[free] @ members
            usual = (members[free].T @ (contexts * weights[:, None])).toarray() + 0.01
            fits += contexts @ np.log(usual / usual.sum(axis=1, keepdims=True)).T
        classes[free] = _OWN_CLASSES + fits[:, _OWN_CLASSES:].argmax(axis=1)
    return classes


def _first_centres(points: np.ndarray, count: int) -> np.ndarray:
    """By k-means++. SciPy's measures to every earlier centre again for each new one."""
    rng = np.random.RandomState(0)
    chosen, nearest = [rng.randint(len(points))], np.full(len(points), np.inf)
    while len(chosen) < count:
        nearest = np.minimum(nearest, cdist(points[chosen[-1:]], points, "sqeuclidean")[0])
        chosen.append(int(np.searchsorted((nearest / nearest.sum()).cumsum(), rng.uniform())))
    return points[chosen]


def guess_missing(vocabulary: Vocabulary) -> None:
    """A word with no class takes the usual one of rare words that end and are capitalised alike."""

    def clues(word: str) -> list[tuple[bool, str]]:
        named = is_name(vocabulary.entries[word])
        return [(named, word[-3:]), (named, word[-2:]), (named, word[-1:])]

    votes: dict[tuple[bool, str], Counter[int]] = defaultdict(Counter)
    for word, entry in vocabulary.entries.items():
        if entry.word_class >= _OWN_CLASSES and len(word) > 3:
            for clue in clues(word):
                votes[clue][entry.word_class] += 1
    usual = {clue: tally.most_common(1)[0][0] for clue, tally in votes.items() if tally.total() > 4}
    for word, entry in vocabulary.entries.items():
        if entry.word_class < 0:
            guesses = [usual[clue] for clue in clues(word) if clue in usual]
            stand_in = Special.NAME if is_name(entry) else Special.UNKNOWN
            if entry.flags & POSSESSIVE:
                stand_in = Special.OWNER
            entry.word_class = guesses[0] if guesses and entry.flags else int(stand_in)
    for special, entry in zip(range(N_SPECIAL), vocabulary.specials, strict=True):
        entry.word_class = special
