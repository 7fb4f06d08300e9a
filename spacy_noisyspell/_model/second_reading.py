"""Has a pretrained language model read the doubtful places, and revises their probabilities.

The reader only scores the alternatives that it is given, so it can never rewrite the text.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._errors import NoisyspellError
from .._kernels.glyphs import AS_GAP, AS_NOTHING, AS_OBJECT, AS_PARAGRAPH
from .._kernels.lexicon import Flag
from .findings import Finding
from .parts import Parts
from .user_words import fold

LogProbabilities = Callable[[list[str]], Sequence[float]]  # what a user registers
Scorer = Callable[[Sequence[Sequence[str]]], list[list[float]]]  # of each text of each place

LEAST_DOUBT = 0.012  # a place is read if its best alternative's probability lies between these
MOST_DOUBT = 0.985
LEAST_SUGGESTIONS = 20  # to ask for, so that the result does not depend on how many are wanted
TRAITS = (
    *("bias", "first_odds", "gain", "gain_above", "gain_below", "channel", "rarity_change"),
    *("unlisted", "capital", "apostrophe", "spacing", "added_words"),
)

_MOST_ALTERNATIVES = 3
_LEAST_SHARE = 0.02  # of the best alternative's probability
_BEFORE = re.compile(r"\S+(?:\s+\S+){0,13}\s*\Z|\s*\Z")
_AFTER = re.compile(r"\S*(?:\s+\S+){0,4}")
_REACH = 160, 60  # characters before and after
_SIGNS = re.compile(rf"[{AS_OBJECT}{AS_GAP}][{AS_OBJECT}{AS_GAP}{AS_NOTHING}]*")
_BLANKS = re.compile(rf"[\s{AS_PARAGRAPH}]+")
_UNLISTED_RARITY = 20


class Place(NamedTuple):
    finding: Finding
    typed: str
    texts: list[str]  # as typed, then with each of the first few suggestions


class SecondReading:
    def __init__(self, parts: Parts, score: Scorer, weights: np.ndarray) -> None:
        """`weights` has a row for changes to non-words, and one for changes to known words."""
        self._parts, self._score, self._weights = parts, score, weights

    def revise(self, texts: Sequence[str], found: Sequence[list[Finding]]) -> list[list[Finding]]:
        places = [list(doubtful_places(*each)) for each in zip(texts, found, strict=True)]
        scores = iter(self._score([place.texts for some in places for place in some]))
        revised = []
        for findings, some in zip(found, places, strict=True):
            read = {place.finding.start: self._revised(place, next(scores)) for place in some}
            revised.append(_reconciled(findings, [read.get(f.start, f) for f in findings]))
        return revised

    def describe(self, place: Place, scores: Sequence[float]) -> tuple[bool, np.ndarray]:
        """Whether the typed words are known, and the TRAITS of each alternative that was read."""
        parts, finding, typed = self._parts, place.finding, fold(place.typed)
        ids = list(map(parts.id_of, typed.split()))
        known = all(word >= 0 and parts.flags[word] & Flag.KNOWN for word in ids)
        kept = max(1 - sum(p for _, p in finding.suggestions), 1e-3)
        rows = []
        for (suggestion, probability), score in zip(finding.suggestions, scores[1:], strict=False):
            meant, gain = fold(suggestion), min(max(score - scores[0], -15), 25)
            letters = [parts.alphabet.encode(text.replace(" ", "")) for text in (meant, typed)]
            rows.append(
                [
                    *(1, math.log(probability / kept), gain, max(gain - 8, 0), min(gain, 0)),
                    min(parts.channel.cost(*letters)[2], 15) if letters[0] != letters[1] else 0,
                    self._rarity(typed) - self._rarity(meant),
                    min(ids) < 0,
                    not place.typed.islower(),
                    meant.replace("'", "") == typed.replace("'", ""),
                    meant.count(" ") != typed.count(" "),
                    meant.count(" ") - typed.count(" "),
                ]
            )
        return known, np.array(rows, float)

    def _revised(self, place: Place, scores: Sequence[float]) -> Finding:
        """The alternatives that were read share anew with the typed text what the rest leave."""
        known, traits = self.describe(place, scores)
        odds = np.exp(np.minimum((traits * self._weights[int(known)]).sum(axis=1), 30))
        finding, unread = place.finding, place.finding.suggestions[len(odds) :]
        shares = odds / (1 + odds.sum()) * (1 - sum(p for _, p in unread))
        read = [
            (text, p) for (text, _), p in zip(finding.suggestions, shares.tolist(), strict=False)
        ]
        return finding._replace(
            misspelled=sum(p for _, p in read + unread) > 0.5 or (finding.misspelled and not known),
            suggestions=sorted(read + unread, key=lambda suggestion: -suggestion[1]),
        )

    def _rarity(self, words: str) -> float:
        ids = map(self._parts.id_of, words.split())
        return max(self._parts.rarity(word) if word >= 0 else _UNLISTED_RARITY for word in ids)


def doubtful_places(
    text: str, findings: Sequence[Finding], doubt: tuple[float, float] = (LEAST_DOUBT, MOST_DOUBT)
) -> Iterator[Place]:
    """Each is read with the likely corrections around it made."""
    for number, finding in enumerate(findings):
        if not doubt[0] <= finding.confidence <= doubt[1]:
            continue
        near = findings[max(number - 8, 0) : number + 4]
        before = _plain(_mended(text, finding.start - _REACH[0], finding.start, near))
        after = _plain(_mended(text, finding.end, finding.end + _REACH[1], near))
        left, right = _BEFORE.search(before), _AFTER.match(after)
        assert left and right  # they may be empty
        typed, least = text[finding.start : finding.end], _LEAST_SHARE * finding.confidence
        rivals = [word for word, p in finding.suggestions[:_MOST_ALTERNATIVES] if p >= least]
        yield Place(finding, typed, [f"{left[0].lstrip()}{w}{right[0]}" for w in (typed, *rivals)])


def scorer_of(function: LogProbabilities) -> Scorer:
    def score(places: Sequence[Sequence[str]]) -> list[list[float]]:
        texts = [text for place in places for text in place]
        returned = function(texts) if texts else []
        try:
            scores = [float(value) for value in returned]
        except (TypeError, ValueError):
            scores = []
        if len(scores) != len(texts) or not all(map(math.isfinite, scores)):
            raise NoisyspellError(
                f"The `reader` function must give a finite log probability for each text, but for "
                f"{len(texts)} texts it gave {returned!r:.80}."
            )
        each = iter(scores)
        return [[next(each) for _ in place] for place in places]

    return score


def _mended(text: str, start: int, end: int, findings: Sequence[Finding]) -> str:
    pieces: list[str] = []
    done = max(start, 0)
    for finding in findings:
        if finding.confidence > 0.5 and done <= finding.start and finding.end <= end:
            pieces += text[done : finding.start], finding.replacement
            done = finding.end
    return "".join(pieces) + text[done:end]


def _plain(prose: str) -> str:
    """Code and formulae, which the mask has written over, are read as a name."""
    prose = _SIGNS.sub("X", prose).replace(AS_NOTHING, "")
    return _BLANKS.sub(
        lambda blank: "\n" if AS_PARAGRAPH in blank[0] or blank[0].count("\n") > 1 else " ", prose
    )


def _reconciled(before: Sequence[Finding], after: list[Finding]) -> list[Finding]:
    """Two neighbours may explain one oddity. If reading promoted both, the weaker falls back."""
    promoted = [b.confidence <= 0.5 < a.confidence for b, a in zip(before, after, strict=True)]
    for k in range(1, len(after)):
        if promoted[k - 1] and promoted[k] and after[k].start - after[k - 1].end <= 1:
            weaker = k if after[k].confidence < after[k - 1].confidence else k - 1
            after[weaker], promoted[weaker] = before[weaker], False
    return after
