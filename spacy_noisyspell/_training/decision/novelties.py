"""Plants words that the lexicon lacks and that are no errors: jargon, coinages and mentions."""

import random
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from string import ascii_lowercase

from ..words.vocabulary import DICTIONARY, KNOWN, Entry, is_name
from .misspeller import Misspeller

_UNKNOWN_WORDS = 0.016  # of the uncommon words
_ABBREVIATED = 0.0004  # of the long words; a hundred times as many in a text in capitals
_LETTERED = 0.0003  # of the content words, which get a letter in front: nbytes, umask
_DERIVED = 0.0004  # of the long content words, which get a prefix: unmute, reindex
_MENTIONED = 0.0004  # of the words, which are misspelled in quotes, to be spoken of
_COINED = 0.001  # of the pairs of content words, which become one
_N_PREFIXES = 12
_SHORTEST_STEM = 5


class Novelties:
    def __init__(
        self, entries: Mapping[str, Entry], unknown_words: Sequence[str], misspeller: Misspeller
    ) -> None:
        self._entries = entries
        self._unknown_words = unknown_words
        self._misspeller = misspeller
        self._content_words = {
            word
            for word, entry in entries.items()
            if len(word) > 2 and entry.frequency < (6e-4 if len(word) == 3 else 2e-3)
        }
        self._prefixes = dict(_count_prefixes(entries).most_common(_N_PREFIXES))

    def replace(self, written: str, in_capitals: bool, rng: random.Random) -> str:
        """What stands for a known word, or most often nothing."""
        word, content = written.lower(), written in self._content_words
        rare = self._entries[word].frequency < 2e-5
        if rare and self._unknown_words and rng.random() < _UNKNOWN_WORDS:
            return rng.choice(self._unknown_words)
        if len(word) > 5 and rng.random() < _ABBREVIATED * (100 if in_capitals else 1):
            return self._abbreviate(word, rng)
        if content and len(word) > 3 and rng.random() < _LETTERED:
            return self._if_new(rng.choice(ascii_lowercase.replace(word[0], "")) + word)
        if content and len(word) >= _SHORTEST_STEM and self._prefixes and rng.random() < _DERIVED:
            [prefix] = rng.choices(list(self._prefixes), list(self._prefixes.values()))
            return self._if_new(prefix + word)
        if written.islower() and rng.random() < _MENTIONED:
            return f'"{self._misspeller.misspell(word, 0.3, rng)}"'
        return ""

    def coins(self, first: str, second: str, rng: random.Random) -> bool:
        return rng.random() < _COINED and self.may_compound(first, second)

    def may_compound(self, first: str, second: str) -> bool:
        """Two content words written as one are more often jargon (filesystem) than a slip."""
        return first in self._content_words and second in self._content_words

    def _abbreviate(self, word: str, rng: random.Random) -> str:
        """As in notes and labels: clipped (struct), or a few of its consonants (mgmt)."""
        skeleton = word[0] + re.sub("[aeiou']", "", word[1:])
        size = rng.randint(3, min(len(word) - 3, 6))
        short = rng.choice([word[:size], skeleton[:size], skeleton[:2] + skeleton[2:][-2:]])
        entry = self._entries.get(short)
        return "" if len(short) < 3 or (entry and entry.flags & KNOWN) else short

    def _if_new(self, word: str) -> str:
        return "" if word in self._entries else word


def _count_prefixes(entries: Mapping[str, Entry]) -> Counter[str]:
    """How many words each makes of others. A function word in front is a dropped space: infact."""
    words = {w for w, e in entries.items() if e.flags & DICTIONARY and not is_name(e)}
    return Counter(
        word[:size]
        for word in sorted(filter(str.isalpha, words))
        for size in range(2, len(word) - _SHORTEST_STEM + 1)
        if word[size:] in words
        if word[:size] not in entries or entries[word[:size]].frequency < 2e-3
    )
