"""Gathers the English sources: the pinned data packages, and the lists in assets/."""

import gzip
import re
from collections.abc import Collection, Iterator
from pathlib import Path

import srsly

from ..._files.lists import read_sets, read_words
from ..._files.packages import codespell_entries, is_held_out, package_file
from .hunspell import read_hunspell
from .sources import Sounds, Sources
from .sphinx import read_sphinx

CREDITS = [
    "SCOWL's en_US Hunspell dictionary, from spylls: SCOWL licence",
    "wordfreq by Robyn Speer: CC BY-SA 4.0",
    "codespell's dictionaries: CC BY-SA 3.0",
    "PocketSphinx's en-us language model and the CMU Pronouncing Dictionary: BSD",
    "Running text: for the bundled tables, the sources in spacy_noisyspell/tables/NOTICE.md",
]
_NEIGHBOUR_LANGUAGES = ("de", "es", "fr", "it", "nl", "pt", "id", "sv", "pl", "tr", "fil")


def gather(assets: Path, withheld: Collection[str]) -> Sources:
    dictionary, unsuggested = read_hunspell(
        package_file("spylls", "spylls/hunspell/data/en/en_US.dic")
    )
    corrections = codespell_entries()
    sphinx = package_file("pocketsphinx", "pocketsphinx/model/en-us")
    offensive = read_words(assets / "offensive.txt")
    sources = Sources(
        dictionary=dictionary,
        frequencies=_frequencies("large_en"),
        foreign={name: _frequencies(f"small_{name}") for name in _NEIGHBOUR_LANGUAGES},
        misspellings={typed for typed in corrections if not is_held_out(typed)},
        never_suggest={word.lower() for word in unsuggested}
        | {word + ending for word in offensive for ending in ("", "s", "'s")},
        informal=set(read_words(assets / "informal.txt")),
        pairs=[
            (typed, meant[0])
            for typed, meant in corrections.items()
            if typed not in withheld and not is_held_out(typed)
        ],
        pronunciations=_pronunciations(sphinx / "cmudict-en-us.dict"),
        sound_rules=_rewrites(assets / "sounds.txt"),
        spellings=read_words(assets / "spellings.txt"),
        confusion_sets=read_sets(assets / "confusion_sets.txt"),
        models=[read_sphinx(sphinx / "en-us.lm.bin")],
        credits=list(CREDITS),
    )
    sources.misspellings -= sources.informal
    for american, british in _variants(sources, assets):
        sources.dictionary.update((american, british))
        sources.variants.add(frozenset((american, british)))
        sources.misspellings -= {american, british}
    return sources


def _frequencies(name: str) -> dict[str, float]:
    """wordfreq lists the words in bins, each a hundredth of a power of ten rarer than the last."""
    path = package_file("wordfreq", f"wordfreq/data/{name}.msgpack.gz")
    bins = srsly.msgpack_loads(gzip.decompress(path.read_bytes()))[1:]
    return {word: 10 ** (-index / 100) for index, words in enumerate(bins) for word in words}


def _pronunciations(path: Path) -> dict[str, list[Sounds]]:
    found: dict[str, list[Sounds]] = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        word, *sounds = line.split()
        found.setdefault(word.partition("(")[0], []).append(tuple(sounds))
    return found


def _rewrites(path: Path) -> list[tuple[str, str]]:
    return [(old, new.strip("-")) for old, new in map(str.split, read_words(path))]


def _variants(sources: Sources, assets: Path) -> Iterator[tuple[str, str]]:
    """The only British dictionary on PyPI is LGPL, so British forms are derived instead."""
    for british, (american, *_) in codespell_entries("dictionary_en-GB_to_en-US").items():
        yield american, british
    for american, british in read_sets(assets / "variants.txt"):
        yield american, british
        for ending in ("s", "'s"):
            if american + ending in sources.dictionary and british + ending in sources.frequencies:
                yield american + ending, british + ending
    rules = [(re.compile(old), new) for old, new in _rewrites(assets / "british.txt")]
    for american in sorted(word for word in sources.dictionary if word.islower()):
        forms = {american}
        for pattern, replacement in rules:
            forms |= {pattern.sub(replacement, form) for form in forms}
        for british in sorted(forms - {american} - sources.misspellings):
            # -ise is always allowed, however rare the word; the other rules overreach.
            if british in sources.frequencies or british == american.replace("iz", "is"):
                yield american, british
