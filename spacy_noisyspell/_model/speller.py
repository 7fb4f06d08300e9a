"""Runs a method over a text, with what all share: markup, accents, replacements, apostrophes."""

import unicodedata
from collections.abc import Callable

from .._kernels.recurrence import DocumentCounts
from .casing import apostrophe_style, match_apostrophe, match_case
from .findings import Finding, Method, Spans, Suggestion
from .full import FullMethod
from .markup import Passage, check_markup, whole
from .normalized import Normalized
from .parts import Parts
from .replacements import Replacer
from .tables import Tables
from .user_words import UserWords, fold

MakeMethod = Callable[[Parts, bool], Method]  # the flag allows real-word changes
Counts = DocumentCounts | None


class Speller:
    def __init__(
        self,
        tables: Tables,
        user: UserWords,
        make_method: MakeMethod,
        real_words: bool,
        markup: str = "text",
    ) -> None:
        self._arguments = tables, user, make_method, real_words, markup
        self.markup = check_markup(markup)
        self.parts = Parts(tables, user)
        self.method = make_method(self.parts, real_words)
        self._replacements = user.replacements
        self._replacer = Replacer(self.parts, user.replacements) if user.replacements else None

    def __reduce__(self) -> tuple[type, tuple]:
        return Speller, self._arguments

    def threshold(self, chosen: float | None) -> float:
        return self.method.default_threshold if chosen is None else chosen

    def find(
        self, text: str, spared: Spans, threshold: float, n: int, counts: Counts = None
    ) -> list[Finding]:
        """In a whole text, which has this speller's markup."""
        if self.markup == "text":
            return self._find_in_prose(text, spared, threshold, n, counts)
        return self._find_in_passage(whole(text, self.markup), spared, threshold, n, counts)

    def find_in(
        self, passage: Passage, threshold: float, n: int, counts: Counts = None
    ) -> list[Finding]:
        """In a part of a document of any markup. `counts` must have counted it, once."""
        return self._find_in_passage(passage, (), threshold, n, counts)

    def new_counts(self) -> Counts:
        """What a document's passages are counted in, or None if the method has no use for it."""
        return DocumentCounts() if isinstance(self.method, FullMethod) else None

    def count(self, passage: Passage, counts: Counts) -> None:
        if counts is not None and isinstance(self.method, FullMethod):
            prose = passage.prose
            self.method.count(prose if _is_normalized(prose) else Normalized(prose).text, counts)

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        word = unicodedata.normalize("NFC", word.strip())
        if self._replacer and (meant := self._replacements.get(fold(word))):
            return [(match_case(meant, word), 1.0)] if match_case(meant, word) != word else []
        return _styled(self.method.suggest(word, n), word, "'")

    def _find_in_passage(
        self, passage: Passage, spared: Spans, threshold: float, n: int, counts: Counts
    ) -> list[Finding]:
        shift = len(passage.before)
        prose = passage.before + passage.prose + passage.after
        spared = [(start + shift, end + shift) for start, end in spared]
        findings = []
        for finding in self._find_in_prose(prose, spared, threshold, n, counts):
            start, end = finding.start - shift, finding.end - shift
            if (
                start >= 0
                and end <= len(passage.text)
                and passage.allows(start, end, finding.replacement)
            ):
                findings.append(finding._replace(start=start, end=end))
        return findings

    def _find_in_prose(
        self, text: str, spared: Spans, threshold: float, n: int, counts: Counts
    ) -> list[Finding]:
        if text.isascii() or _is_normalized(text):
            return self._find(text, spared, threshold, n, counts)
        normalized = Normalized(text)
        there, back = normalized.from_original, normalized.to_original
        spared = [(there(start), there(end)) for start, end in spared]
        findings = self._find(normalized.text, spared, threshold, n, counts)
        return [f._replace(start=back(f.start), end=back(f.end)) for f in findings]

    def _find(
        self, text: str, spared: Spans, threshold: float, n: int, counts: Counts
    ) -> list[Finding]:
        fixed = self._replacer.find(text, spared) if self._replacer else []
        if fixed:
            spared = [*spared, *((finding.start, finding.end) for finding in fixed)]
        if counts is not None and isinstance(self.method, FullMethod):
            findings = self.method.find(text, spared, threshold, n, counts)
        else:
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


def _is_normalized(text: str) -> bool:
    return unicodedata.is_normalized("NFC", text)


def _styled(suggestions: list[Suggestion], typed: str, style: str) -> list[Suggestion]:
    return [(match_apostrophe(s, typed, style) if "'" in s else s, p) for s, p in suggestions]
