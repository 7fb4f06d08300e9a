"""The lexicon while it is being built: an entry for each word, and its packing into arrays."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter

import numpy as np

from ..._kernels.index import build_index
from ..._kernels.lexicon import STEPS_PER_NAT, Flag, Special, build_slots
from ..._model.alphabet import MOST_LETTERS, Alphabet
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..costs import to_costs

KNOWN, DICTIONARY, SUGGEST = int(Flag.KNOWN), int(Flag.DICTIONARY), int(Flag.SUGGEST)
POSSESSIVE, SPLITS, APART = int(Flag.POSSESSIVE), int(Flag.SPLITS), int(Flag.APART)
N_SPECIAL = int(Special.N_SPECIAL)

_COUNT_STEPS = 10  # to each doubling of a stored count
_RAREST_INDEXED_POSSESSIVE = 3e-7


@dataclass(slots=True)
class Entry:
    frequency: float = 0
    flags: int = 0
    capital: float = 0
    form: int = 0
    foreign: int = 0
    word_class: int = -1
    count: int = 0
    row: int = -1  # of the vectors
    modelled: bool = False

    def __reduce__(self) -> tuple[type, tuple]:
        return Entry, _values_of(self)  # several times faster and smaller than by name


_values_of = attrgetter(*(column.name for column in fields(Entry)))
_COLUMNS = np.dtype([(column.name, column.type) for column in fields(Entry)])


def _usual_specials() -> list[Entry]:
    return [Entry(frequency) for frequency in (0.05, 0.05, 0.02, 0.002, 0.004, 0.0002)]


@dataclass
class Vocabulary:
    alphabet: Alphabet
    entries: dict[str, Entry] = field(default_factory=dict)
    specials: list[Entry] = field(default_factory=_usual_specials)

    def copy(self) -> "Vocabulary":
        entries = {word: Entry(*_values_of(entry)) for word, entry in self.entries.items()}
        return Vocabulary(self.alphabet, entries, [Entry(*_values_of(e)) for e in self.specials])

    def words(self) -> list[str]:
        """In order of id: those that the n-grams hold, then the rest, commonest first in each."""
        words = sorted(self.entries)
        entries = list(map(self.entries.__getitem__, words))
        order = np.lexsort(([-e.frequency for e in entries], [not e.modelled for e in entries]))
        return [""] * N_SPECIAL + list(map(words.__getitem__, order.tolist()))

    def pack(self, tables: Tables, indexed: bool = True) -> Tables:
        """Add the lexicon, and its search index, to tables that already hold a channel."""
        words = self.words()
        entries = self.specials + list(map(self.entries.__getitem__, words[N_SPECIAL:]))
        columns = np.fromiter(map(_values_of, entries), _COLUMNS, len(entries))
        flags, classes = columns["flags"].astype(np.uint8), columns["word_class"].clip(0)
        characters = np.frombuffer("".join(words).encode("utf-32-le"), np.uint32)
        letters = self.alphabet.code_table()[characters]
        lengths = np.fromiter(map(len, words), np.uint32, len(words))
        starts = np.append(0, lengths.cumsum()).astype(np.uint32)
        counts = np.rint(_COUNT_STEPS * np.log2(columns["count"] + 1))
        known = flags & KNOWN > 0
        arrays = {
            "letters": letters,
            "starts": starts,
            "slots": build_slots(letters, starts),
            "flags": flags,
            "rarities": to_costs(columns["frequency"]),
            "capitals": (17 * np.rint(15 * columns["capital"])).astype(np.uint8),
            "forms": columns["form"].astype(np.uint16),
            "foreign": columns["foreign"].astype(np.uint8),
            "classes": classes.astype(np.uint8),
            "counts": counts.clip(0, 255).astype(np.uint8),
            "rows": np.maximum(columns["row"], classes).astype(np.uint16),
            "letter_costs": _letter_costs(letters[known.repeat(lengths)], lengths[known]),
        }
        n_modelled = N_SPECIAL + int(columns["modelled"][N_SPECIAL:].sum())
        tables = tables.with_group(
            "lexicon", arrays, alphabet=self.alphabet.letters, n_modelled=n_modelled
        )
        if not indexed:
            return tables
        rare = (flags & POSSESSIVE > 0) & (columns["frequency"] <= _RAREST_INDEXED_POSSESSIVE)
        members = np.flatnonzero((flags & SUGGEST > 0) & ~rare).tolist()
        parts = Parts(tables)
        return tables.with_group("index", build_index(parts.lexicon, parts.sounds, members))

    @classmethod
    def unpack(cls, parts: Parts) -> "Vocabulary":
        names = ("rarities", "flags", "capitals", "forms", "foreign", "classes", "counts", "rows")
        columns = zip(*(parts.tables.arrays[f"lexicon.{n}"].tolist() for n in names), strict=True)
        entries = [
            Entry(
                math.exp(-rarity / STEPS_PER_NAT),
                flags,
                capital / 255,
                form,
                foreign,
                word_class,
                round(2 ** (count / _COUNT_STEPS)) - 1,
                row,
                word < parts.lexicon.n_modelled,
            )
            for word, (rarity, flags, capital, form, foreign, word_class, count, row) in enumerate(
                columns
            )
        ]
        by_word = {parts.spelling(word): entries[word] for word in range(N_SPECIAL, len(entries))}
        return cls(parts.alphabet, by_word, entries[:N_SPECIAL])


def find_alphabet(words: Iterable[str]) -> Alphabet:
    """The letters of the words' main script, less strays, commonest first."""
    counts = Counter("".join(words))
    scripts = {c: unicodedata.name(c, "").partition(" ")[0] for c in counts if c.isalpha()}
    totals: Counter[str] = Counter()
    for letter, script in scripts.items():
        totals[script] += counts[letter]
    main = max(sorted(totals), key=totals.__getitem__, default="")
    letters = [
        letter
        for letter, script in scripts.items()
        if script == main and letter == letter.lower() and counts[letter] > totals[main] / 50_000
    ]
    return Alphabet("".join(sorted(letters, key=lambda c: (-counts[c], c))[:MOST_LETTERS]))


def _letter_costs(letters: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Letter 4-grams over the words, each order smoothed by the one below. 0 is a word's edge."""
    starts = lengths.cumsum(dtype=np.int64) - lengths
    codes = np.append(np.insert(letters, starts.repeat(3), 0), 0)
    codes = np.minimum(codes, 31).astype(np.int64)
    grams = codes[:-3] << 15 | codes[1:-2] << 10 | codes[2:-1] << 5 | codes[3:]
    counts = np.bincount(grams[grams & 0x3FF != 0], minlength=32**4)
    probabilities = np.full(32, 1 / 32)
    for order in range(1, 5):
        seen = counts.reshape(-1, *[32] * order).sum(axis=0)
        kinds = (seen > 0).sum(axis=-1, keepdims=True) * 2 + 1  # after Witten and Bell
        probabilities = (seen + kinds * probabilities) / (seen.sum(axis=-1, keepdims=True) + kinds)
    return np.minimum(to_costs(probabilities.ravel()), 126) + 2 & 0xFC  # coarser, to compress


def id_mapping(old: Parts, new: Parts, count: int | None = None) -> np.ndarray:
    """The new id of each of the first `count` old words, or -1."""
    words = range(N_SPECIAL, count or old.lexicon.size)
    return np.array([*range(N_SPECIAL), *(new.id_of(old.spelling(word)) for word in words)])


def is_name(entry: Entry) -> bool:
    """Capitalised, and not merely as the word I is."""
    return entry.capital > 0.5 and entry.frequency < 1e-3


def by_frequency(entries: Mapping[str, Entry], flag: int) -> list[str]:
    flagged = [word for word, entry in entries.items() if entry.flags & flag]
    return sorted(sorted(flagged), key=lambda word: -entries[word].frequency)
