"""Golding's (1995) naive Bayes choice within a confusion set, by the words nearby."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .._errors import NoisyspellError
from .._files.text import TextFile
from .._kernels.confusion import CONTEXT_REACH
from .._kernels.lexicon import Flag
from .._model.stop_words import STOP_WORD_RARITY
from .._optional import require
from .decisions import EachNonword, check_probability
from .model import MARKS, Model
from .recipe import Ranking, Recipe, ranking

PRIOR_WORDS = 2000  # each member's counts are smoothed with this many words of ordinary text


@dataclass(frozen=True)
class NaiveBayes:
    """Non-words go to `EachNonword`."""

    typed_as_meant: float = 0.95
    stemmer: str | None = None  # a Snowball language
    wordnet: str | None = None  # a folder with WordNet's data.noun and its like

    def __post_init__(self) -> None:
        check_probability("typed_as_meant", self.typed_as_meant)
        self._make_stemmer()
        if self.wordnet and not any(Path(self.wordnet).glob("data.*")):
            raise NoisyspellError(
                f"`wordnet` is {self.wordnet!r}, but must be a folder with WordNet's data.noun."
            )

    def __call__(
        self, recipe: Recipe, model: Model, words: Sequence[str], positions: Collection[int]
    ) -> dict[int, Ranking]:
        rankings = EachNonword()(recipe, model, words, positions)
        rivals = model.built("rivals", lambda: _rivals(model))
        for position in positions:
            if (typed := words[position]) in rivals:
                near = [
                    *words[max(0, position - CONTEXT_REACH) : position],
                    *words[position + 1 : position + 1 + CONTEXT_REACH],
                ]
                scores = self.log_joint(model, [typed, *rivals[typed]], near)
                scores[typed] += math.log(self.typed_as_meant / (1 - self.typed_as_meant))
                if max(scores.values()) > scores[typed]:
                    rankings[position] = ranking(model, scores)
        return rankings

    def log_joint(
        self, model: Model, members: Sequence[str], near: Sequence[str]
    ) -> dict[str, float]:
        """log P(member) plus log P(word | member) for each word that any member was seen with."""
        stem = model.built(("stemmer", self), self._make_stemmer)
        companies = {
            member: model.built(("company", self, member), partial(_company, model, member, stem))
            for member in members
        }
        scores = {member: model.log_frequency(member) for member in members}
        for word in near:
            if word in MARKS or not _is_content(model, word):
                continue
            widened = {word, *self._synonyms(model).get(word, ())}
            stems = set(map(stem, widened))
            counts = {m: sum(company[s] for s in stems) for m, (company, _, _) in companies.items()}
            if any(counts.values()):
                usual = sum(math.exp(model.log_frequency(w)) for w in sorted(widened))
                for member, (_, total, cutoff) in companies.items():
                    count = counts[member] or min(cutoff, total * usual)
                    smoothed = count + PRIOR_WORDS * usual
                    scores[member] += math.log(smoothed / (total + PRIOR_WORDS))
        return scores

    def _make_stemmer(self) -> Callable[[str], str]:
        if not self.stemmer:
            return str
        snowball = require("snowballstemmer", "stem", "Stemming")
        if self.stemmer not in snowball.algorithms():
            raise NoisyspellError(
                f"`stemmer` is {self.stemmer!r}, but must be a Snowball language such as 'english'."
            )
        # A stemmer holds state, so threads cannot share one.
        return lambda word: snowball.stemmer(self.stemmer).stemWord(word)

    def _synonyms(self, model: Model) -> dict[str, set[str]]:
        folder = self.wordnet
        return model.built(folder, lambda: _read_wordnet(model, Path(folder))) if folder else {}


def _is_content(model: Model, word: str) -> bool:
    return -model.log_frequency(word) > STOP_WORD_RARITY


def _rivals(model: Model) -> dict[str, list[str]]:
    rivals: dict[str, set[str]] = defaultdict(set)
    for members in map(str.split, model.parts.tables.meta["confusion_sets"]):
        offered = {m for m in members if model.parts.flags[model.id_of(m)[0]] & Flag.SUGGEST}
        for member in members:
            rivals[member] |= offered - {member}
    return {member: sorted(others) for member, others in rivals.items()}


def _company(
    model: Model, member: str, stem: Callable[[str], str]
) -> tuple[Counter[str], int, int]:
    """The counts of the words seen near a member, their total, and the most that a word can have
    been seen if the tables had no room for it."""
    arrays = model.parts.tables.group("bayes")
    row = arrays["members"].tolist().index(model.id_of(member)[0])
    span = slice(*arrays["starts"][row : row + 2])
    company: Counter[str] = Counter()
    for word, count in zip(
        arrays["words"][span].tolist(), arrays["counts"][span].tolist(), strict=True
    ):
        company[stem(model.parts.spelling(word))] += count
    total = int(arrays["totals"][row])
    return company, total, min(company.values(), default=0) * (company.total() < total)


def _read_wordnet(model: Model, folder: Path) -> dict[str, set[str]]:
    """A line of data is a synset: offset, file, type, a hexadecimal count, then its words."""
    synonyms: dict[str, set[str]] = defaultdict(set)
    for file in map(TextFile, sorted(folder.glob("data.*"))):
        for number, line in file.entries():
            fields = line.split()
            if len(fields[0]) != 8:  # the licence at the top
                continue
            try:
                lemmas = fields[4 : 4 + 2 * int(fields[3], 16) : 2]
            except (ValueError, IndexError) as error:
                raise file.error(number, "this is not a line of WordNet's data.") from error
            words = {lemma.lower().partition("(")[0] for lemma in lemmas}
            words = {word for word in words if model.is_known(word) and _is_content(model, word)}
            for word in words:
                synonyms[word] |= words
    return synonyms
