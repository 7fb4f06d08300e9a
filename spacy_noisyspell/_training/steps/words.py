"""Which strings are words."""

from itertools import chain

from ..._cluster import map_in_order
from ..._errors import NoisyspellError
from .. import (
    lexicon,
)
from ..vocabulary import (
    KNOWN,
    Vocabulary,
    find_alphabet,
)
from ..word_counts import Usage, count_words, summarise
from .state import Build


def read_words(build: Build) -> None:
    """Find the alphabet, and enter every string that may be a word."""
    settings, sources = build.settings, build.sources
    build.usages = {}
    if build.corpus.files:
        shards = map_in_order(
            count_words, None, build.corpus.shards(), scheduler=settings.scheduler
        )
        build.usages = summarise(build.report.track(shards, "Counting words"))
        if not build.usages:
            raise NoisyspellError(f"{build.corpus.files[0]}:1: the text holds no words.")
    listed = chain(sources.dictionary, *(model.words for model in sources.models))
    words = {*map(str.lower, listed), *sources.frequencies}
    alphabet = find_alphabet(words.union(w for w, u in build.usages.items() if u.count > 1))
    if not alphabet.letters:
        alphabet = find_alphabet(build.usages)
    build.vocabulary = Vocabulary(alphabet)
    if build.base:
        build.inherited = Vocabulary.unpack(build.base)
        if settings.mode == "adapt":
            build.vocabulary = build.inherited
        else:
            build.usages = {
                word: Usage(entry.count, entry.capital, entry.form)
                for word, entry in build.inherited.entries.items()
                if entry.count
            }
        build.vocabulary.alphabet = build.base.alphabet.extended(alphabet.letters)
    weight = settings.text_weight if build.usages else 0
    build.doubtful = lexicon.add_words(build.vocabulary, sources, build.usages, weight)


def settle_lexicon(build: Build) -> None:
    build.typos = lexicon.vet(
        build.vocabulary, build.doubtful, build.sources, build.usages, build.tables, build.report
    )
    if build.base and build.settings.mode != "adapt":
        build.vocabulary.specials = build.inherited.specials
        for word, entry in build.vocabulary.entries.items():
            if earlier := build.inherited.entries.get(word):
                entry.word_class, entry.row = earlier.word_class, earlier.row
            entry.modelled = bool(earlier and earlier.modelled and entry.flags & KNOWN)
    build.tables = build.vocabulary.pack(build.tables)
