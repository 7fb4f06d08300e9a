"""Reads the word frequencies that the wordfreq package has for a language."""

import gzip
from collections.abc import Iterator, Mapping

import srsly

from ..._errors import NoisyspellError
from ..._files.packages import package_file
from .sources import Sources

CREDIT = "wordfreq by Robyn Speer: CC BY-SA 4.0"

_LEAST_UNLISTED = 6e-8  # rarer strings outside the dictionary are too many to vet, or to keep
_COMMON, _SHORTEST_COMMON = 2e-5, 6  # such a word's slips are frequent enough to be listed


def read_frequencies(name: str) -> dict[str, float]:
    """wordfreq lists the words in bins, each a hundredth of a power of ten rarer than the last."""
    path = package_file("wordfreq", f"wordfreq/data/{name}.msgpack.gz")
    bins = srsly.msgpack_loads(gzip.decompress(path.read_bytes()))[1:]
    return {word: 10 ** (-index / 100) for index, words in enumerate(bins) for word in words}


def add_frequencies(sources: Sources, language: str) -> None:
    folder = package_file("wordfreq", "wordfreq/data")
    names = [f"{size}_{language}" for size in ("large", "small")]
    name = next((name for name in names if (folder / f"{name}.msgpack.gz").is_file()), None)
    if name is None:
        raise NoisyspellError(f"wordfreq has no list for {language!r}. Leave out --wordfreq.")
    listed, claimed = read_frequencies(name), set()
    for word in map(str.lower, sources.dictionary):
        # The list is case-folded, so it has Straße as strasse.
        if (folded := word.casefold()) in listed:
            sources.frequencies.setdefault(word, listed[folded])
            claimed.add(folded)
    for word, frequency in listed.items():
        if word not in claimed:
            kept = sources.frequencies if frequency >= _LEAST_UNLISTED else sources.sightings
            kept.setdefault(word, frequency)
    for slip in _slips_of_common_words(listed):
        sources.sightings.pop(slip, None)
    # An older spelling hides behind today's: wißt is counted as wisst.
    for letter in sorted(set("".join(sources.dictionary).lower())):
        if (folded := letter.casefold()) != letter:
            sources.sightings |= {
                word.replace(folded, letter): listed[word] for word in listed if folded in word
            }
    sources.frequencies = dict(sorted(sources.frequencies.items()))
    sources.credits.append(CREDIT)


def _slips_of_common_words(listed: Mapping[str, float]) -> Iterator[str]:
    """Swapped and doubled letters. A dropped one may as well be dialect or verse."""
    for word, frequency in listed.items():
        if frequency >= _COMMON and len(word) >= _SHORTEST_COMMON:
            for at in range(1, len(word)):
                yield word[: at - 1] + word[at] + word[at - 1] + word[at + 1 :]
                yield word[:at] + word[at - 1 :]
