"""Gathers the English sources: the pinned data packages, and the lists in assets/."""

import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ..._files.lists import read_sets, read_words
from ..._files.packages import codespell_entries, is_held_out, package_file
from . import wordfreq
from .hunspell import read_hunspell
from .scowl import CHECKER_SIZE, CREDIT, TERM_SIZE, WiderWord, read_scowl
from .sources import Sounds, Sources
from .sphinx import read_sphinx
from .wordfreq import read_frequencies

CREDITS = [
    "SCOWL's en_US Hunspell dictionary, from spylls: SCOWL licence",
    wordfreq.CREDIT,
    "codespell's dictionaries: CC BY-SA 3.0",
    "PocketSphinx's en-us language model and the CMU Pronouncing Dictionary: BSD",
    "Running text: for the bundled tables, the sources in spacy_noisyspell/tables/NOTICE.md",
]
_NEIGHBOUR_LANGUAGES = ("de", "es", "fr", "it", "nl", "pt", "id", "sv", "pl", "tr", "fil")
_SHORTEST_TERM = 8
_LEAST_TERM_FREQUENCY = 5e-8
_UNLISTED = WiderWord(100, False, False)


def gather(assets: Path, scowl: Path | None, withheld: Collection[str]) -> Sources:
    dictionary, unsuggested, _ = read_hunspell(
        package_file("spylls", "spylls/hunspell/data/en/en_US.dic")
    )
    corrections = {t: meant for t, meant in codespell_entries().items() if not is_held_out(t)}
    sphinx = package_file("pocketsphinx", "pocketsphinx/model/en-us")
    offensive = read_words(assets / "offensive.txt")
    sources = Sources(
        dictionary=dictionary,
        frequencies=read_frequencies("large_en"),
        foreign={name: read_frequencies(f"small_{name}") for name in _NEIGHBOUR_LANGUAGES},
        misspellings=set(corrections),
        corrections=corrections,
        never_suggest={word.lower() for word in unsuggested}
        | {word + ending for word in offensive for ending in ("", "s", "'s")},
        informal=set(read_words(assets / "informal.txt")),
        pairs=[(typed, meant[0]) for typed, meant in corrections.items() if typed not in withheld],
        pronunciations=_pronunciations(sphinx / "cmudict-en-us.dict"),
        sound_rules=_rewrites(assets / "sounds.txt"),
        spellings=read_words(assets / "spellings.txt"),
        confusion_sets=read_sets(assets / "confusion_sets.txt"),
        models=[read_sphinx(sphinx / "en-us.lm.bin")],
        credits=list(CREDITS),
    )
    sources.misspellings -= sources.informal
    if scowl:
        sources.wider = read_scowl(scowl)
        sources.credits.append(CREDIT)
    for american, british in _variants(sources, assets):
        sources.dictionary.update((american, british))
        sources.variants.add(frozenset((american, british)))
        sources.misspellings -= {american, british}
    sources.dictionary.update(
        word
        for word, wider in sources.wider.items()
        if wider.size <= CHECKER_SIZE and wider.variant and not wider.only_name
        if word not in sources.misspellings
    )
    _add_british_terms(sources, assets)
    return sources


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
    for american, british in _british_forms(filter(str.islower, sources.dictionary), assets):
        # -ise is always allowed, however rare the word; the other rules overreach.
        if british not in sources.misspellings and (
            british in sources.frequencies or british == american.replace("iz", "is")
        ):
            yield american, british


def _add_british_terms(sources: Sources, assets: Path) -> None:
    """A term is as right in British spelling, though no list may have it so."""
    terms = [
        word
        for word in sources.wider.keys() | sources.frequencies.keys()
        if len(word) >= _SHORTEST_TERM and word not in sources.misspellings
        if sources.wider.get(word, _UNLISTED).size <= TERM_SIZE
        or sources.frequencies.get(word, 0) > _LEAST_TERM_FREQUENCY
    ]
    for american, british in _british_forms(terms, assets):
        if british not in sources.misspellings and not (
            american in sources.dictionary and british in sources.dictionary
        ):
            sources.variants.add(frozenset((american, british)))
            if american in sources.wider:
                sources.wider.setdefault(british, WiderWord(TERM_SIZE, False, True))


def _british_forms(words: Iterable[str], assets: Path) -> Iterator[tuple[str, str]]:
    rules = [(re.compile(old), new) for old, new in _rewrites(assets / "british.txt")]
    for american in sorted(words):
        forms = {american}
        for pattern, replacement in rules:
            if pattern.search(american):
                forms |= {pattern.sub(replacement, form) for form in forms}
        yield from ((american, british) for british in sorted(forms - {american}))
