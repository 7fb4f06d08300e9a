"""Runs a method over texts, with what all share: markup, accents, replacements, apostrophes."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from .._errors import NoisyspellError
from .._kernels.recurrence import DocumentCounts
from .casing import match_case
from .findings import Finding, Method, Spans, Suggestion
from .full import FullMethod
from .markup import Passage, check_markup, whole
from .normalized import Normalized
from .parts import Parts
from .prepared import Prepared, is_normalized, is_plain, styled
from .replacements import Replacer
from .tables import Tables, bundled_tables
from .user_words import UserWords, fold

if TYPE_CHECKING:
    from .second_reading import SecondReading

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
        reader: Any = None,
    ) -> None:
        self._arguments = tables, user, make_method, real_words, markup, reader
        self.markup = check_markup(markup)
        self.parts = Parts(tables, user)
        check_reader_fits(reader, make_method)
        self._reading = None if reader is None else self._second_reading(reader)
        self.method = (
            FullMethod(self.parts, real_words, widest=True)
            if self._reading
            else make_method(self.parts, real_words)
        )
        self._accepted = frozenset(map(fold, user.accepted))
        self._replacements = user.replacements
        self._replacer = Replacer(self.parts, user.replacements) if user.replacements else None
        self._is_bare = markup == "text" and not (self._replacer or self._reading)

    def __reduce__(self) -> tuple[type, tuple]:
        return Speller, self._arguments

    @property
    def has_reader(self) -> bool:
        return self._reading is not None

    def threshold(self, chosen: float | None) -> float:
        return self.method.default_threshold if chosen is None else chosen

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        """In a whole text, which has this speller's markup."""
        if self._is_bare and is_plain(text):
            return self.method.find(text, spared, threshold, n)
        return self.find_each([text], [spared], threshold, n)[0]

    def find_each(
        self,
        sources: Sequence[str | Passage],
        spared: Sequence[Spans],
        threshold: float,
        n: int,
        counts: Counts = None,
    ) -> list[list[Finding]]:
        """As `find` would give for each alone, but faster.

        A passage is part of a document of any markup. `counts` must have counted it, once.
        """
        texts: list[str] = []
        spans: list[Spans] = []
        prepared: dict[int, Prepared] = {}
        for source, own in zip(sources, spared, strict=True):
            if isinstance(source, str) and self._is_bare and is_plain(source):
                texts.append(source)
                spans.append(own)
                continue
            if isinstance(source, str) and self.markup != "text":
                source = whole(source, self.markup)
            prepared[len(texts)] = ready = Prepared(source, own, self._replacer)
            texts.append(ready.text)
            spans.append(ready.spared)
        if self._reading:
            found = self._read(self._reading, list(prepared.values()), threshold, n, counts)
        else:
            found = self._run(texts, spans, threshold, n, counts)
        for number, ready in prepared.items():
            found[number] = ready.restore(found[number])
        return found

    def new_counts(self) -> Counts:
        """What a document's passages are counted in, or None if the method has no use for it."""
        return DocumentCounts() if isinstance(self.method, FullMethod) else None

    def count(self, passage: Passage, counts: Counts) -> None:
        if counts is not None and isinstance(self.method, FullMethod):
            prose = passage.prose
            self.method.count(prose if is_normalized(prose) else Normalized(prose).text, counts)

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        word = unicodedata.normalize("NFC", word.strip())
        if self._replacer and (meant := self._replacements.get(fold(word))):
            return [(match_case(meant, word), 1.0)] if match_case(meant, word) != word else []
        suggestions = self.method.suggest(word, n)
        return suggestions if word.isalpha() and word.isascii() else styled(suggestions, word, "'")

    def is_known(self, word: str) -> bool:
        word = fold(unicodedata.normalize("NFC", word.strip()))
        if word in self._accepted or self._is_word(word.replace("-", "")):
            return True
        return all(map(self._is_word, word.replace("-", " ").split() or [""]))

    def _is_word(self, word: str) -> bool:
        """A possessive is as right as its stem."""
        spellings = map(self.parts.alphabet.encode, {word, word.removesuffix("'s")})
        return any(map(self.parts.is_word, filter(None, spellings)))

    def _run(
        self, texts: list[str], spared: list[Spans], threshold: float, n: int, counts: Counts
    ) -> list[list[Finding]]:
        if isinstance(self.method, FullMethod):
            return self.method.find_each(texts, spared, threshold, n, counts)
        return [self.method.find(*each, threshold, n) for each in zip(texts, spared, strict=True)]

    def _read(
        self,
        reading: "SecondReading",
        jobs: list[Prepared],
        threshold: float,
        n: int,
        counts: Counts,
    ) -> list[list[Finding]]:
        from .second_reading import LEAST_DOUBT, LEAST_SUGGESTIONS

        texts, spared = [job.text for job in jobs], [job.spared for job in jobs]
        least, most = min(threshold, LEAST_DOUBT), max(n, LEAST_SUGGESTIONS)
        found = self._run(texts, spared, least, most, counts)
        found = [job.own(findings) for job, findings in zip(jobs, found, strict=True)]
        return [
            [
                finding._replace(suggestions=finding.suggestions[:n])
                for finding in findings
                if finding.misspelled or finding.confidence >= threshold
            ]
            for findings in reading.revise(texts, found)
        ]

    def _second_reading(self, reader: Any) -> "SecondReading":
        from .._reader import load_reader
        from .second_reading import SecondReading, scorer_of

        score = scorer_of(reader) if callable(reader) else load_reader(reader).score
        own = self.parts.tables.arrays.get("reader.weights")
        weights = bundled_tables().arrays["reader.weights"] if own is None else own
        return SecondReading(self.parts, score, weights)


def check_reader_fits(reader: Any, make_method: MakeMethod) -> None:
    if reader is not None and make_method is not FullMethod:
        raise NoisyspellError(
            "A `reader` works only with the method `full`. Leave one of them out."
        )
