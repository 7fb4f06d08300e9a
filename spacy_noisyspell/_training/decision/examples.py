"""The texts that the decision learns from."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.second_reading import Scorer
from ..._model.stop_words import STOP_WORD_RARITY
from ..._model.tables import Tables
from ..._model.user_words import WORD, fold
from ..channel.build import Channel
from ..inputs.real_errors import in_context
from ..inputs.sources import Sources
from ..neighbours.links import Neighbours
from ..report import Report
from ..vetting.typos import clear_typos
from ..words.admission import is_term
from ..words.vocabulary import KNOWN, Vocabulary
from .calibration import count_words
from .edits import Rows, joined, label_edits
from .hiding import with_terms_hidden
from .misspeller import Misspeller
from .planting import Planter
from .proofreading import proofread, skip_unmarked

_CLEAN_WEIGHT = 2
_PROOFREAD_WEIGHT = 4
_REAL_WEIGHT = 6
_COMMON_RARITY, _FAMILIAR_RARITY = 12.5, 14
_MOST_PLANTINGS = 12  # of one text; more would only teach the trees that text


class ErrorSources(NamedTuple):
    """What planted errors are drawn from."""

    vocabulary: Vocabulary
    typos: dict[str, str]
    channel: Channel
    neighbours: Neighbours
    sources: Sources


class Teacher:
    """Labels the edits that tables propose in planted errors, in real ones and in clean text."""

    def __init__(
        self, documents: list[str], errors: ErrorSources, parts: Parts, report: Report
    ) -> None:
        vocabulary, typos, channel, neighbours, sources = errors
        # Listed misspellings are kept out of the lexicon. Those it has seen must be planted too.
        clear = clear_typos(typos, vocabulary.entries, sources)
        pairs = sources.pairs + clear
        misspeller = Misspeller(
            vocabulary.alphabet, channel.model.slips, channel.respeller, pairs, sources.frequencies
        )
        unknown = _unknown_words(errors, parts)
        self._planter = Planter(vocabulary.entries, neighbours, misspeller, unknown, sources)
        self._documents, self._report = documents, report
        self._real = in_context(sources.errors)
        self._is_typo = _typo_test(errors, {typed for typed, _ in clear}, parts)
        self._clean_weight = _CLEAN_WEIGHT

    def proofread(self, tables: Tables, score: Scorer) -> None:
        parts = Parts(tables)
        self._documents = proofread(parts, score, self._documents, self._report)
        self._real = skip_unmarked(parts, score, self._real, self._report)
        self._clean_weight = _PROOFREAD_WEIGHT

    def rows(self, tables: Tables, n_words: int, seeds: Iterable[int]) -> Iterator[Rows]:
        """For each seed, which chooses the errors to plant and the terms to hide."""
        parts = Parts(tables)
        clean = label_edits(parts, self._clean(), self._is_typo, self._clean_weight)
        real = label_edits(parts, self._real, self._is_typo, _REAL_WEIGHT)
        for seed in seeds:
            planted = self._planted(n_words, seed)
            yield joined(
                [
                    label_edits(parts, planted, self._is_typo),
                    clean,
                    self._hidden(tables, seed),
                    real,
                ]
            )

    def texts(self, share: int, seed: int) -> Iterator[Labelled]:
        """One in `share` of each kind, with the typos that nobody marked skipped."""
        rng, documents = random.Random(seed), self._documents[::share]
        planted = (text for document in documents for text in self._planter.texts(document, rng))
        clean = (Labelled(text, [], []) for text in documents)
        for text, errors, skipped in chain(planted, clean, self._real[:: max(share // 2, 1)]):
            unmarked = [
                word.span()
                for word in WORD.finditer(text)
                if self._is_typo(word[0])
                and not any(e.start <= word.start() < e.end for e in errors)
            ]
            yield Labelled(text, errors, skipped + unmarked)

    def _clean(self) -> list[Labelled]:
        """As it was written, so that the names and terms that we would change are learned."""
        return [Labelled(text, [], []) for text in self._documents]

    def _hidden(self, tables: Tables, seed: int) -> Rows:
        forgetful = Parts(with_terms_hidden(tables, seed))
        rows = label_edits(forgetful, self._clean(), self._is_typo, self._clean_weight)
        return rows.where(rows.column("unlisted") > 0)

    def _planted(self, wanted: int, seed: int) -> Iterator[Labelled]:
        n_words = count_words(self._clean())
        plantings = min(math.ceil(wanted / max(n_words, 1)), _MOST_PLANTINGS)
        rng = random.Random(seed)
        for document in self._report.track(self._documents * plantings, "Planting errors"):
            yield from self._planter.texts(document, rng)


def _typo_test(errors: ErrorSources, clear: set[str], parts: Parts) -> Callable[[str], bool]:
    """Recognises the typos that even edited text has, so that they are not learned as right."""
    entries, sources = errors.vocabulary.entries, errors.sources

    @cache
    def is_typo(written: str) -> bool:
        word = fold(written)
        if word in sources.misspellings:  # a short one, or one with a capital, may be a name
            return len(word) > (3 if written.islower() else 6)
        if word in entries or word in sources.wider:
            return word in clear
        if _runs_together(word, parts, 10.5):
            return True
        if sources.sightings:  # which have most names and rare forms
            return word not in sources.sightings and _is_slip(word, parts, _FAMILIAR_RARITY)
        return written.islower() and _is_slip(word, parts, _COMMON_RARITY)

    return is_typo


def _is_slip(word: str, parts: Parts, rarest: float) -> bool:
    """One edit from a long word, and not at either end, where new words are coined."""
    letters = parts.alphabet.encode(word)
    matches = parts.searcher.matches(letters, 1, False) if len(letters) > 6 else []
    return any(
        parts.rarity(meant) < rarest and spelling[:2] == word[:2] and spelling[-2:] == word[-2:]
        for meant, _, _ in matches
        for spelling in [parts.spelling(meant)]
    )


def _unknown_words(errors: ErrorSources, parts: Parts) -> list[str]:
    """Names, jargon and borrowings that the lexicon does not accept."""
    entries, sources = errors.vocabulary.entries, errors.sources
    if not sources.foreign:  # a small lexicon meets enough of them in the text itself
        return []
    seen = [w for w, e in entries.items() if not e.flags & KNOWN and w not in errors.typos]
    seen = [w for w in seen if not _runs_together(w, parts, 11)]
    borrowed = {w for words in sources.foreign.values() for w in words if w.isalpha()}
    borrowed -= entries.keys() | sources.misspellings
    terms = [
        word
        for word in sorted(sources.wider.keys() - sources.misspellings)
        if is_term(word, sources) and word.isalpha()
        if word not in entries or not entries[word].flags & KNOWN
    ]
    # A term that the frequency list has seen is met far more often than one that it has not.
    terms = [word for word in terms if word in entries] * 2 + terms[::3]
    return seen + sorted(filter(str.isascii, borrowed))[::5] + terms


def _runs_together(word: str, parts: Parts, rarest: float) -> bool:
    readings = parts.splitter.readings(parts.alphabet.encode(word), False)
    rarities = [list(map(parts.rarity, words)) for words, _ in readings]
    return any(min(some) < STOP_WORD_RARITY and max(some) < rarest for some in rarities)
