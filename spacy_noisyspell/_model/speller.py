"""Runs a method over a text, with what all methods share: accents, replacements, apostrophes."""

import unicodedata
from collections.abc import Callable

from .casing import apostrophe_style, match_apostrophe, match_case
from .composed import Composed
from .findings import Finding, Method, Spans, Suggestion
from .parts import Parts
from .replacements import Replacer
from .tables import Tables
from .user_words import UserWords, fold

MakeMethod = Callable[[Parts, bool], Method]  # the flag allows real-word changes


class Speller:
    def __init__(
        self, tables: Tables, user: UserWords, make_method: MakeMethod, real_words: bool
    ) -> None:
        self._arguments = tables, user, make_method, real_words
        self.parts = Parts(tables, user)
        self.method = make_method(self.parts, real_words)
        self._replacements = user.replacements
        self._replacer = Replacer(self.parts, user.replacements) if user.replacements else None

    def __reduce__(self) -> tuple[type, tuple]:
        return Speller, self._arguments

    def threshold(self, chosen: float | None) -> float:
        return self.method.default_threshold if chosen is None else chosen

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        if text.isascii() or unicodedata.is_normalized("NFC", text):
            return self._find(text, spared, threshold, n)
        composed = Composed(text)
        there, back = composed.from_original, composed.to_original
        findings = self._find(
            composed.text, [(there(s), there(e)) for s, e in spared], threshold, n
        )
        return [f._replace(start=back(f.start), end=back(f.end)) for f in findings]

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        word = unicodedata.normalize("NFC", word.strip())
        if self._replacer and (meant := self._replacements.get(fold(word))):
            return [(match_case(meant, word), 1.0)] if match_case(meant, word) != word else []
        return _styled(self.method.suggest(word, n), word, "'")

    def _find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        fixed = self._replacer.find(text, spared) if self._replacer else []
        if fixed:
            spared = [*spared, *((finding.start, finding.end) for finding in fixed)]
        findings = self.method.find(text, spared, threshold, n)
        if findings and not (text.isascii() and "`" not in text):
            style = apostrophe_style(text)
            findings = [
                f._replace(suggestions=_styled(f.suggestions, text[f.start : f.end], style))
                for f in findings
            ]
        if fixed:
            changing = [f for f in fixed if f.suggestions[0][0] != text[f.start : f.end]]
            findings = sorted(findings + changing)
        return findings


def _styled(suggestions: list[Suggestion], typed: str, style: str) -> list[Suggestion]:
    return [(match_apostrophe(s, typed, style) if "'" in s else s, p) for s, p in suggestions]
