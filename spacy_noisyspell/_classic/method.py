"""Runs a recipe over text, a sentence at a time."""

from collections.abc import Iterator

from .._kernels.lattice import Shape
from .._kernels.lexicon import Flag, Special
from .._model.casing import match_case
from .._model.findings import Finding, Spans, Suggestion
from .._model.parts import Parts
from .._model.user_words import fold
from .model import MARKS, Model
from .recipe import Ranking, Recipe

Token = tuple[int, int, int, int]  # start, end, word id, shape

_UNTOUCHED = int(Shape.FROZEN | Shape.ACRONYM)
_OUT_OF_CONTEXT = int(Shape.UNKNOWN_BEFORE | Shape.UNKNOWN_AFTER)


class ClassicMethod:
    default_threshold = 0.0  # as published, these methods always take their best candidate

    def __init__(self, recipe: Recipe, parts: Parts, real_words: bool) -> None:
        self._recipe, self._model, self._real_words = recipe, Model(parts), real_words

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        findings = []
        for tokens in self._sentences(text):
            words = [self._word(text, token) for token in tokens]
            positions = [k for k, token in enumerate(tokens) if self._may_change(token, spared)]
            rankings = self._recipe.decision(self._recipe, self._model, words, positions)
            for position in positions:
                typed, (start, end, _, _) = words[position], tokens[position]
                ranking = rankings.get(position, [])
                if suggestions := self._written(ranking, text[start:end], n):
                    kind = self._kind(typed, fold(suggestions[0][0]))
                    misspelled = dict(ranking).get(typed, 0) < 0.5
                    findings.append(Finding(start, end, kind, misspelled, suggestions))
        return findings

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        if not self._model.parts.alphabet.encode(word):
            return []
        options = self._recipe.options(self._model, fold(word))
        return self._written(self._recipe.rank(self._model, [word], 0, options), word, n)

    def _sentences(self, text: str) -> Iterator[list[Token]]:
        """Each with the boundary before it, and the one after if the text has it."""
        sentence: list[Token] = []
        for token in self._model.parts.scanner.tokens(text):
            sentence.append(token)
            if token[2] == Special.BOUNDARY and len(sentence) > 1:
                yield sentence
                sentence = [token]
        yield sentence

    def _word(self, text: str, token: Token) -> str:
        start, end, word, shape = token
        if shape & Shape.UNLISTED and not shape & Shape.FROZEN:
            return fold(text[start:end])
        return MARKS[word] if word < Special.N_SPECIAL else self._model.parts.spelling(word)

    def _may_change(self, token: Token, spared: Spans) -> bool:
        start, end, word, shape = token
        kept = Flag.USER if self._real_words and not shape & _OUT_OF_CONTEXT else Flag.KNOWN
        return not (
            shape & _UNTOUCHED
            or self._model.parts.flags[word] & kept
            or any(s < end and start < e for s, e in spared)
        )

    def _written(self, ranking: Ranking, typed: str, n: int) -> list[Suggestion]:
        parts = self._model.parts

        def usual(word: str) -> str:
            return parts.written([number]) if (number := parts.id_of(word)) >= 0 else word

        others = [(meant, p) for meant, p in ranking if meant != fold(typed)][:n]
        return [(match_case(" ".join(map(usual, meant.split())), typed), p) for meant, p in others]

    def _kind(self, typed: str, meant: str) -> str:
        if " " in meant:
            return "spacing"
        if typed.replace("'", "") == meant.replace("'", ""):
            return "apostrophe"
        return "realword" if self._model.is_known(typed) else "nonword"
