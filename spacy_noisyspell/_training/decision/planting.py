"""Turns edited text into text as people type it, with a record of the errors planted.

Edited prose is tidier than what users have, in ways that are not errors. So the text is also cut
short, put in lower case, stripped of punctuation, and salted with unknown words, faults of grammar
and passages in other languages, all of which the decision must learn to leave alone.
"""

import math
import random
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ..._model.casing import match_case
from ..._model.labelled import Error, Labelled
from ..inputs.sources import Sources
from ..neighbours.links import HOMOPHONE, LISTED, Neighbours
from ..words.vocabulary import APART, DICTIONARY, KNOWN, POSSESSIVE, Entry, is_name
from .grammar import GrammarFaults
from .misspeller import Misspeller
from .novelties import Novelties

_WORD = re.compile(r"(?<![\w'@#/.])(?<![\W\d]-)[^\W\d_]+(?:'[^\W\d_]+)*(?![\w'@/]|\.\w|-\d)")
SENTENCE_END = re.compile(r"(?<=[a-z][.!?]) +(?=[A-Z])|\n")

# Errors per word, and the share of writers who make that many.
_RATES = {0: 0.25, 0.004: 0.5, 0.016: 0.2, 0.08: 0.05}
# Of a writer's error rate, for each word that allows the error.
_MISSPELT = 0.75
_FAR_WORD = 0.1
_RUN_TOGETHER = 0.05
_BROKEN = 0.015
_COMPOUND = 7
_USUAL_JOIN = 20
_MOVED_SPACE = 0.012
_GRAMMAR = 2
_NAMED_OWNER = 0.2  # who gives a name its capital seldom drops its apostrophe
_STRESSED = 0.001  # of the words, which are put in capitals
_FOREIGN_TEXTS = 0.015
_COPIED_TEXTS = 0.02


Word = re.Match[str]


@dataclass
class Writer:
    rate: float
    by_ear: float
    drops_apostrophes: float
    habits: dict[str, str]


def _swap_rate(typed: Entry, meant: Entry, cost: float, link: int) -> float:
    """How often one word is typed for another, as a multiple of the writer's error rate."""
    familiar = min(1, typed.frequency / 3e-6)  # nobody falls back on a word they hardly know
    if link & LISTED and link & HOMOPHONE:
        return 20 * math.exp(-cost)
    if link & LISTED:
        # In real errors, the commonest words (of, is) slip far less often for each use.
        return min(7, 0.01 / meant.frequency) * math.exp(-cost)
    if meant.frequency > 5e-4:
        return familiar * math.exp(-cost)
    # Flatter than the channel: a spell checker turns any slip into some real word.
    return familiar * 1.8 * math.exp(-0.75 * cost)


def _next_word(word: Word) -> Word | None:
    text = word.string
    return _WORD.match(text, word.end() + 1) if text.startswith(" ", word.end()) else None


def copied(text: Labelled, times: int) -> Labelled:
    """As replies quote a mail, typos and all. So a phrase that recurs need not be right."""
    step = len(text.text) + 1
    errors = [
        error._replace(start=error.start + shift, end=error.end + shift)
        for shift in range(0, times * step, step)
        for error in text.errors
    ]
    return Labelled("\n".join([text.text] * times), errors, [])


class Planter:
    def __init__(
        self,
        entries: Mapping[str, Entry],
        neighbours: Neighbours,
        misspeller: Misspeller,
        unknown_words: Sequence[str],
        sources: Sources,
    ) -> None:
        self._entries = entries
        self._misspeller = misspeller
        self._grammar = GrammarFaults(entries, neighbours)
        # Where all nouns have a capital, as in German, one does not mark a name.
        self._marks_names = (
            sum(e.frequency * e.capital for e in entries.values() if is_name(e)) < 0.15
        )
        self._novelties = Novelties(entries, unknown_words, misspeller)
        # Where words compound freely, both ways of writing two are often right.
        self._spacing_share = 0.2 if sources.compound_parts else 1
        self._languages = [
            (list(words), list(accumulate(words.values()))) for words in sources.foreign.values()
        ]
        self._listed_joins = {
            typed for typed, meant in sources.pairs if " " in meant and typed in sources.frequencies
        }
        self._swaps: dict[str, tuple[list[str], list[float]]] = defaultdict(lambda: ([], []))
        for typed, others in neighbours.items():
            if is_name(entries[typed]):
                continue
            for meant, cost, link in others:
                if typed != meant.replace("'", ""):
                    self._swaps[meant][0].append(typed)
                    self._swaps[meant][1].append(
                        _swap_rate(entries[typed], entries[meant], cost, link)
                    )
        self._swap_chances = {word: sum(swaps[1]) for word, swaps in self._swaps.items()}

    def texts(self, document: str, rng: random.Random) -> Iterator[Labelled]:
        sentences = SENTENCE_END.split(document.replace("’", "'"))
        while sentences:
            size = rng.choice([1] * 12 + [2, 2, 3, 5, 10, 40])
            text, sentences = " ".join(sentences[:size]), sentences[size:]
            if self._languages and rng.random() < _FOREIGN_TEXTS:
                words, weights = rng.choice(self._languages)
                passage = rng.choices(words, cum_weights=weights, k=rng.randint(2, 25))
                yield Labelled(" ".join(passage).capitalize(), [], [])
            planted = self._plant(*self._restyle(text, rng), rng)
            yield copied(planted, rng.randint(2, 4)) if rng.random() < _COPIED_TEXTS else planted

    def _restyle(self, text: str, rng: random.Random) -> tuple[str, Writer]:
        rate = rng.choices(list(_RATES), list(_RATES.values()))[0]
        careless = rng.random() < 0.06 + 0.12 * (rate > 0) + 0.12 * (rate > 0.01)
        if rng.random() < 0.08:  # a title, a search, a line of chat
            text = " ".join(text.split(" ")[: rng.randint(1, 6)])
        text = self._grammar.plant(text, _GRAMMAR * max(rate, 0.0005), rng)
        if careless:
            text = text.lower() if rng.random() < 0.6 else text[:1] + text[1:].lower()
        elif rng.random() < 0.04:
            text = (
                text.upper() if rng.random() < 0.4 else " ".join(map(str.capitalize, text.split()))
            )
        if rng.random() < (0.4 if careless or rate > 0.05 else 0.1):
            text = re.sub(r"[,;:](?= )" if rng.random() < 0.5 else r"[,;:.?!](?= |$)", "", text)
        drops = 0.75 if rate and rng.random() < (0.4 if careless else 0.08) else min(8 * rate, 0.4)
        return text, Writer(rate, 0.65 if rate > 0.05 else 0.3, drops, {})

    def _plant(self, text: str, writer: Writer, rng: random.Random) -> Labelled:
        pieces, errors, done, length = [], [], 0, 0
        in_capitals = text.isupper()
        for match, after in pairwise([*_WORD.finditer(text), None]):
            assert match
            start, end = match.span()
            entry = self._entries.get(match[0].lower())
            if start < done or not entry or not entry.flags & KNOWN:
                continue
            following = after if after and after.start() == end + 1 and text[end] == " " else None
            kind = "nonword"
            typed = self._mistype(match[0], entry, writer, rng) if writer.rate else ""
            if writer.rate and not typed:
                kind = "spacing"
                typed, end = self._misspace(match, following, writer, rng)
            if not typed:
                kind, (typed, end) = "", self._renew(match, following, in_capitals, rng)
            if not typed or typed == text[start:end].lower():
                kind, typed, end = "", match[0], match.end()
            # A stressed word is still a word, where an acronym is not.
            stressed = len(typed) > 2 and rng.random() < _STRESSED * (10 if kind else 1)
            typed = typed.upper() if stressed else typed
            if typed == text[start:end]:
                continue
            typed = typed if stressed else match_case(typed, match[0])
            length += start - done
            if kind:
                errors.append(Error(length, length + len(typed), text[start:end], kind))
            pieces += [text[done:start], typed]
            length, done = length + len(typed), end
        return Labelled("".join(pieces) + text[done:], errors, [])

    def _mistype(self, written: str, entry: Entry, writer: Writer, rng: random.Random) -> str:
        word = written.lower()
        if word in writer.habits and rng.random() < 0.4:
            return writer.habits[word]
        drops = writer.drops_apostrophes
        if entry.flags & POSSESSIVE:
            drops *= 1.5 if written == word else 1.5 * _NAMED_OWNER
        if "'" in word and rng.random() < drops:
            return word.replace("'", "")
        # Who drops apostrophes also writes your for you're.
        rate = max(writer.rate, writer.drops_apostrophes / 12 * ("'" in word))
        if rng.random() < min(0.5, rate * self._swap_chances.get(word, 0)):
            typed = rng.choices(*self._swaps[word])[0]
            if len(word) > 3 and rng.random() < 0.4:
                writer.habits[word] = typed
            return typed
        if entry.frequency < 1e-3 and word in self._swaps and rng.random() < rate * _FAR_WORD:
            return self._far_word(word, rng)
        # Long words go wrong more than short ones; the commonest words, less.
        hardness = (len(word) - 1) / 4 * (0.45 if entry.frequency > 1e-3 else 1.2)
        if self._marks_names and is_name(entry):  # a well-known one is mistyped like any word
            hardness *= 0.7 if entry.flags & DICTIONARY and entry.frequency > 2e-6 else 0.15
        if rng.random() >= writer.rate * _MISSPELT * hardness:
            return ""
        typed = self._misspeller.misspell(word, writer.by_ear, rng)
        if len(word) > 5 and rng.random() < 0.4:
            writer.habits[word] = typed
        return typed

    def _far_word(self, word: str, rng: random.Random) -> str:
        """Two swaps away. Where what was meant is out of reach, the best edit is a wrong one."""
        [near] = rng.choices(*self._swaps[word])
        return rng.choice(self._swaps[near][0]) if near in self._swaps else ""

    def _misspace(
        self, match: Word, following: Word | None, writer: Writer, rng: random.Random
    ) -> tuple[str, int]:
        """What is typed for this word and perhaps the next few, and where those end."""
        word, chance = match[0].lower(), rng.random() / writer.rate
        halves = self._halves(word) if chance < _COMPOUND else []
        if len(word) > 3 and (
            chance < _BROKEN or (halves and chance < self._split_rate(word, halves))
        ):
            head, tail = rng.choice(halves or [(word[:k], word[k:]) for k in range(1, len(word))])
            word, cut = head + tail, len(head)
            if rng.random() < 0.08:
                word = self._misspeller.misspell(word, writer.by_ear, rng)
            elif len(word) - cut > 3 and chance < _BROKEN and rng.random() < 0.3:
                word = f"{word[: cut + 2]} {word[cut + 2 :]}"  # as around a ligature in a PDF
            return f"{word[:cut]} {word[cut:]}".strip(), match.end()
        if not following:
            return "", 0
        second, chance = following[0].lower(), rng.random() / writer.rate
        if chance >= _MOVED_SPACE + _USUAL_JOIN:  # as for most pairs
            return "", 0
        joined = word + second
        if chance < _MOVED_SPACE and len(joined) > 3:
            cut = min(max(len(word) + rng.choice([-1, 1]), 1), len(joined) - 1)
            return f"{joined[:cut]} {joined[cut:]}", following.end()
        # Two words that are often written as one (a lot, every day) invite the error.
        entry = self._entries.get(joined)
        often_joined = joined in self._listed_joins
        if entry and len(joined) > 4:
            often_joined = entry.frequency > 5e-7 and not entry.flags & APART
        rate = _USUAL_JOIN * self._spacing_share if often_joined else _RUN_TOGETHER
        if chance >= _MOVED_SPACE + (
            _RUN_TOGETHER / 2 if self._novelties.may_compound(word, second) else rate
        ):
            return "", 0
        while rng.random() < 0.15 and (third := _next_word(following)):
            following, joined = third, joined + third[0].lower()
        if rng.random() < 0.08:
            joined = self._misspeller.misspell(joined, 0, rng)
        return joined, following.end()

    def _renew(
        self, match: Word, second: Word | None, in_capitals: bool, rng: random.Random
    ) -> tuple[str, int]:
        """A novelty in place of this word or the next two, and where those end."""
        if typed := self._novelties.replace(match[0], in_capitals, rng):
            return typed, match.end()
        if second and self._novelties.coins(match[0], second[0], rng):
            return match[0] + second[0], second.end()
        return "", 0

    def _halves(self, word: str) -> list[tuple[str, str]]:
        """The pairs of words that it may be taken for. A letter may double: all ready."""
        return [
            (head, tail)
            for k in range(2, len(word) - 1)
            for head, tail in [
                (word[:k], word[k:]),
                (word[:k] + word[k - 1], word[k:]),
                (word[:k], word[k - 1 :]),
            ]
            if self._usual(head) and self._usual(tail)
        ]

    def _usual(self, part: str) -> bool:
        entry = self._entries.get(part)
        least = 1e-4 if len(part) < 3 else 2e-6
        return entry is not None and entry.frequency > least and not is_name(entry)

    def _split_rate(self, word: str, halves: list[tuple[str, str]]) -> float:
        """Rare compounds of long parts are split most."""
        shorter = max(min(map(len, pair)) for pair in halves)
        familiar = self._entries[word].frequency > 1e-4
        if self._entries[word].flags & APART:
            return 0
        return (
            _COMPOUND
            * self._spacing_share
            * (1 if shorter > 2 else 0.1)
            * (0.15 if familiar else 1)
        )
