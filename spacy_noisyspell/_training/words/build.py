"""Finds the alphabet, and enters every string that may be a word."""

from itertools import chain
from typing import NamedTuple

from ..._model.alphabet import Alphabet
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..cache import Cache
from ..inputs.corpus import Corpus
from ..inputs.sources import Sources
from ..report import Report
from .admission import add_words, unlist_terms
from .counts import Usage, count_corpus
from .vocabulary import Vocabulary, find_alphabet

_COMMON = 1e-5  # a word's frequency


class Words(NamedTuple):
    vocabulary: Vocabulary
    doubtful: set[str]  # no dictionary vouches for these, so they may be typos
    usages: dict[str, Usage]


def weigh_sources(
    corpus: Corpus, sources: Sources, inherited: Tables | None, cache: Cache, report: Report
) -> tuple[Sources, dict[str, Usage]]:
    """The sources as the text bears them out, and its words. `inherited` tables lend counts."""
    edited = corpus.edited()
    usages = cache.run(count_corpus, edited, report) if edited.files else {}
    if inherited:
        usages = {
            word: Usage(entry.count, entry.capital, entry.form)
            for word, entry in Vocabulary.unpack(Parts(inherited)).entries.items()
            if entry.count
        }
    return unlist_terms(sources, usages), usages


def collect_words(
    usages: dict[str, Usage],
    sources: Sources,
    adapted: Tables | None,
    inherited: Tables | None,
    text_weight: float,
) -> Words:
    """Tables being `adapted` keep all their words; `inherited` ones keep their alphabet."""
    listed = chain(sources.dictionary, *(model.words for model in sources.models))
    words = {*map(str.lower, listed), *sources.frequencies}
    alphabet = find_alphabet(words.union(w for w, usage in usages.items() if usage.count > 1))
    if not alphabet.letters:
        alphabet = find_alphabet(usages)
    alphabet = alphabet.extended("".join(_common_words(sources, usages)))
    if base := adapted or inherited:
        alphabet = Alphabet(base.meta["alphabet"]).extended(alphabet.letters)
    vocabulary = Vocabulary.unpack(Parts(adapted)) if adapted else Vocabulary(alphabet)
    vocabulary.alphabet = alphabet
    doubtful = add_words(vocabulary, sources, usages, text_weight if usages else 0)
    return Words(vocabulary, doubtful, usages)


def _common_words(sources: Sources, usages: dict[str, Usage]) -> list[str]:
    """Those of the dictionary. A letter that few of its words have may still be needed: où, à."""
    least = max(_COMMON * sum(usage.count for usage in usages.values()), 2)
    common = {word for word, usage in usages.items() if usage.count >= least}
    common.update(word for word, frequency in sources.frequencies.items() if frequency >= _COMMON)
    return sorted(common & sources.dictionary)
