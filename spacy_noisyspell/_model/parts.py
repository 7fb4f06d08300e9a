"""The parts that every method is put together from, each made when it is first needed."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._kernels.channel import Channel
from .._kernels.confusion import Confusions
from .._kernels.engine import Engine
from .._kernels.evidence import FeatureExtractor
from .._kernels.forest import Forest
from .._kernels.forms import Forms
from .._kernels.index import Index, SoundKeys, build_index
from .._kernels.judge import CASE_COUNT, Judge
from .._kernels.lexicon import STEPS_PER_NAT, Flag, Lexicon
from .._kernels.network import Network
from .._kernels.ngrams import Ngrams
from .._kernels.proposer import Proposer
from .._kernels.ranker import Ranker
from .._kernels.scanner import Scanner
from .._kernels.search import Searcher
from .._kernels.spacing import Splitter
from .._kernels.vectors import Vectors
from .._kernels.wordlists import WordLists
from .alphabet import Alphabet
from .casing import apply_mask
from .tables import Tables
from .user_words import UserWords, fold, overlay

_KNOWN = int(Flag.KNOWN)
_SHORTEST_RUN = 16  # letters that may be more words than an edit can write


class Parts:
    def __init__(self, tables: Tables, user: UserWords | None = None) -> None:
        self.tables, self._own_forms = overlay(tables, user or UserWords())
        self._blocked = frozenset(map(fold, user.blocked if user else ()))
        self.alphabet = Alphabet(self.tables.meta["alphabet"])
        self.lexicon = Lexicon(self.tables.group("lexicon"), self.tables.meta["n_modelled"])
        # Memory views index far faster than arrays, and give plain ints.
        self.flags = self.tables.arrays["lexicon.flags"].data
        self.capitals = self.tables.arrays["lexicon.capitals"].data
        self._rarities = self.tables.arrays["lexicon.rarities"].data
        self._forms = self.tables.arrays["lexicon.forms"].data

    def id_of(self, word: str) -> int:
        return self.lexicon.id_of(self.alphabet.encode(word))

    def spelling(self, word: int) -> str:
        return self.lexicon.text_of(word, self.alphabet.by_code)

    def written(self, words: Sequence[int]) -> str:
        """Words as they are usually written, capitals included."""
        if len(words) == 1 and not (self._forms[words[0]] or self._own_forms):
            return self.lexicon.text_of(words[0], self.alphabet.by_code)
        return " ".join(
            [
                self._own_forms.get(word) or apply_mask(self.spelling(word), self._forms[word])
                for word in words
            ]
        )

    def is_word(self, letters: bytes) -> bool:
        """Whether the lexicon accepts it, or a dictionary's rare forms and compounds do."""
        word = self.lexicon.id_of(letters)
        if word >= 0 and self.flags[word] & _KNOWN:
            return True
        return self.forms is not None and self.forms.cost(letters) is not None

    def may_suggest(self, word: str) -> bool:
        """For a word that the lexicon may lack."""
        number = self.id_of(word)
        withheld = number >= 0 and self.flags[number] & (Flag.DICTIONARY | Flag.SUGGEST) == (
            Flag.DICTIONARY
        )
        return not withheld and word not in self._blocked

    def rarity(self, word: int) -> float:
        """The negative logarithm of the word's frequency."""
        return self._rarities[word] / STEPS_PER_NAT

    @cached_property
    def scanner(self) -> Scanner:
        return Scanner(self.lexicon, self.alphabet.code_table())

    @cached_property
    def channel(self) -> Channel:
        return Channel(self.tables.group("channel"))

    @cached_property
    def sounds(self) -> SoundKeys:
        return SoundKeys(self.tables.arrays["channel.sounds"])

    @cached_property
    def searcher(self) -> Searcher:
        index = Index(self.tables.group("index"), self.lexicon)
        own = Index(build_index(self.lexicon, self.sounds, list(self._own_forms)), self.lexicon)
        return Searcher(self.lexicon, self.channel, self.sounds, index, own)

    @cached_property
    def splitter(self) -> Splitter:
        return Splitter(self.lexicon, self.searcher)

    @cached_property
    def ngrams(self) -> Ngrams:
        return Ngrams(self.tables.group("ngrams"), self.tables.meta["order"], self.lexicon)

    def ranker(self, weights: np.ndarray) -> Ranker:
        return Ranker(self.searcher, self.splitter, self.ngrams, weights)

    @cached_property
    def network(self) -> Network | None:
        arrays = self.tables.group("network")
        return Network(self.tables.arrays["lexicon.rows"], arrays) if arrays else None

    @cached_property
    def lists(self) -> WordLists | None:
        arrays = self.tables.group("lists")
        return WordLists(arrays["slots"]) if arrays else None

    @cached_property
    def forms(self) -> Forms | None:
        arrays = self.tables.group("forms")
        return Forms(WordLists(arrays["slots"]), len(self.alphabet.letters) + 2) if arrays else None

    def engine(self, real_words: bool = True, widest: bool = False) -> Engine:
        group, arrays = self.tables.group, self.tables.arrays
        shared = self.lexicon, self.ngrams, self.searcher
        wide = self.network is not None
        extractor = FeatureExtractor(
            *shared,
            Confusions(group("confusions")),
            None if wide else Vectors(arrays["lexicon.rows"], group("vectors")),
            self.lists,
            arrays["lexicon.counts"],
        )
        shifts = arrays.get("decision.shifts", np.zeros(0, np.float32))
        judge = Judge(
            extractor,
            Forest(**group("right")),
            Forest(**group("wrong")),
            arrays["decision.calibration"],
            np.pad(shifts, (0, CASE_COUNT - len(shifts))),
            self.network,
            Forest(**group("revision")) if wide and group("revision") else None,
            widest,
        )
        proposer = Proposer(group("neighbours"), *shared, self.splitter, real_words, wide, widest)
        return Engine(self.scanner, proposer, judge, 2 if self.forms else _SHORTEST_RUN * wide)
