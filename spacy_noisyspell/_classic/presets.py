"""The six classic methods. pyproject.toml registers each with spaCy, as it does their parts."""

from collections.abc import Callable
from functools import partial

from .bayes import NaiveBayes
from .candidates import NearestEdits, SharedNgrams
from .channels import ChiSquareChannel, UniformChannel
from .decisions import BestSentence, EachNonword
from .language_models import NgramModel
from .matrices import MatrixChannel
from .method import ClassicMethod
from .recipe import Recipe

_NEAREST = NearestEdits()
_MATRICES = MatrixChannel()
_FREQUENCY = NgramModel(order=1)
_EACH_NONWORD = EachNonword()


def composed(
    candidates: Callable = _NEAREST,
    channel: Callable = _MATRICES,
    language_model: Callable = _FREQUENCY,
    decision: Callable = _EACH_NONWORD,
) -> Callable:
    """A method of any four parts. The defaults are those of `channel`."""
    return partial(ClassicMethod, Recipe(candidates, channel, language_model, decision))


def frequency() -> Callable:
    """Norvig: the most frequent of the nearest words."""
    return composed(channel=UniformChannel())


def chisquare() -> Callable:
    """Wotherspoon: the nearest word whose letters are most alike, however rare it is."""
    return composed(channel=ChiSquareChannel(), language_model=NgramModel(order=0))


def channel(smoothing: str = MatrixChannel.smoothing, k: float = MatrixChannel.k) -> Callable:
    """Kernighan, Church and Gale: P(typed | word) P(word)."""
    return composed(channel=MatrixChannel(smoothing, k))


def bigram(smoothing: str = MatrixChannel.smoothing, k: float = MatrixChannel.k) -> Callable:
    """`channel` times P(before | word) P(after | word).

    By Bayes' rule, that ranks as P(typed | word) P(word | before) P(after | word) does.
    """
    return composed(channel=MatrixChannel(smoothing, k), language_model=NgramModel(order=2))


def sentence(
    most_typos: int = BestSentence.most_typos,
    typed_as_meant: float = BestSentence.typed_as_meant,
    smoothing: str = MatrixChannel.smoothing,
    k: float = MatrixChannel.k,
) -> Callable:
    """Any word may be one edit from what was meant; the likeliest whole sentence wins."""
    return composed(
        NearestEdits(1),
        MatrixChannel(smoothing, k),
        NgramModel(),
        BestSentence(most_typos, typed_as_meant),
    )


def bayes(
    n: int = SharedNgrams.n,
    typed_as_meant: float = NaiveBayes.typed_as_meant,
    stemmer: str | None = None,
    wordnet: str | None = None,
) -> Callable:
    """Golding: naive Bayes within confusion sets, and `channel` over an index for non-words."""
    return composed(SharedNgrams(n), decision=NaiveBayes(typed_as_meant, stemmer, wordnet))
