"""The user's own vocabulary, and how it is laid over the tables."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from .._errors import NoisyspellError
from .._kernels.lexicon import STEPS_PER_NAT, Flag, Lexicon, Special, build_slots
from .alphabet import APOSTROPHES, Alphabet
from .table_checks import WORD_COLUMNS
from .tables import Tables

WORD = re.compile(rf"[^\W\d_]+(?:[{APOSTROPHES}][^\W\d_]+)*")
# Someone who lists a word expects to meet it: about once in 30,000 words.
_USER_RARITY = round(10.3 * STEPS_PER_NAT)
_FOLDED_APOSTROPHES = str.maketrans(dict.fromkeys(APOSTROPHES, "'"))


def fold(text: str) -> str:
    return text.lower().translate(_FOLDED_APOSTROPHES)


def _cleaned(entries: Iterable[str]) -> list[str]:
    cleaned = []
    for entry in entries:
        if not isinstance(entry, str):
            raise NoisyspellError(f"Words must be strings, but one is {entry!r}.")
        cleaned.append(unicodedata.normalize("NFC", entry.strip()))
    return cleaned


@dataclass(frozen=True)
class UserWords:
    """Immutable, so that a running corrector never sees half a change."""

    accepted: tuple[str, ...] = ()
    blocked: tuple[str, ...] = ()
    replacements: Mapping[str, str] = field(default_factory=dict)

    def accepting(self, words: Iterable[str]) -> "UserWords":
        merged = dict.fromkeys(filter(None, [*self.accepted, *_cleaned(words)]))
        return replace(self, accepted=tuple(merged))

    def blocking(self, words: Iterable[str]) -> "UserWords":
        merged = dict.fromkeys(filter(None, [*self.blocked, *_cleaned(words)]))
        return replace(self, blocked=tuple(merged))

    def replacing(self, pairs: Mapping[str, str]) -> "UserWords":
        added = dict(zip(map(fold, _cleaned(pairs)), _cleaned(pairs.values()), strict=True))
        for typed, meant in added.items():
            if not typed or not meant:
                raise NoisyspellError(
                    f"The replacement {typed!r} -> {meant!r} has an empty side. Give both."
                )
        return replace(self, replacements={**self.replacements, **added})


def overlay(tables: Tables, user: UserWords) -> tuple[Tables, dict[int, str]]:
    """A copy of the tables with the user's words in, and those words' own forms by id."""
    if not user.accepted and not user.blocked:
        return tables, {}
    forms = [
        word.translate(_FOLDED_APOSTROPHES)
        for entry in user.accepted
        for word in WORD.findall(entry)
        if len(word) > 1
    ]
    alphabet = Alphabet(tables.meta["alphabet"]).extended("".join(forms))
    arrays = tables.group("lexicon")
    lexicon = Lexicon(arrays, tables.meta["n_modelled"])
    by_codes = {codes: form for form in forms if (codes := alphabet.encode(form))}
    new = [codes for codes in by_codes if lexicon.id_of(codes) < 0]

    for column in WORD_COLUMNS:
        arrays[column] = np.pad(arrays[column], (0, len(new)))
    ends = arrays["starts"][-1] + np.cumsum([len(codes) for codes in new], dtype=np.uint32)
    arrays["starts"] = np.append(arrays["starts"], ends)
    arrays["letters"] = np.append(arrays["letters"], np.frombuffer(b"".join(new), np.uint8))
    arrays["slots"] = build_slots(arrays["letters"], arrays["starts"])
    n_listed, lexicon = lexicon.size, Lexicon(arrays, lexicon.n_modelled)

    own_forms, whole_entries = {}, set(user.accepted)
    for codes, form in by_codes.items():
        word = lexicon.id_of(codes)
        if not arrays["flags"][word] & Flag.KNOWN:
            arrays["capitals"][word] = 0 if form.islower() else 255
            stand_in = Special.UNKNOWN if form.islower() else Special.NAME
            for column in ("classes", "rows"):
                arrays[column][word] = arrays[column][stand_in]
        rarity = arrays["rarities"][word] if word < n_listed else _USER_RARITY
        # The capitals of "Bank of Kigali" must not spread to every bank.
        if rarity >= _USER_RARITY or form in whole_entries:
            own_forms[word] = form
            arrays["flags"][word] |= int(Flag.USER)
        arrays["rarities"][word] = min(rarity, _USER_RARITY)
        arrays["flags"][word] |= int(Flag.KNOWN | Flag.DICTIONARY | Flag.SUGGEST)
    for entry in user.blocked:
        for form in (entry, f"{entry}'s"):
            if (word := lexicon.id_of(alphabet.encode(form))) >= 0:
                arrays["flags"][word] &= 255 ^ Flag.SUGGEST

    starts = np.pad(tables.arrays["neighbours.starts"], (0, len(new)), mode="edge")
    tables = tables.with_group("lexicon", arrays, alphabet=alphabet.letters)
    return tables.with_group("neighbours", {"starts": starts}), own_forms
