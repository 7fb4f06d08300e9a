"""Compares the bundled channel with channels learned from raw text, all else being equal.

usage: bootstrapped_channel.py TEXT LONE_WORDS...
"""

import sys
from pathlib import Path

from spacy_noisyspell._evaluation.datasets import read_sets
from spacy_noisyspell._evaluation.results import run_method
from spacy_noisyspell._evaluation.tables import summary
from spacy_noisyspell._kernels.lexicon import Flag
from spacy_noisyspell._model.full import FullMethod
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.speller import Speller
from spacy_noisyspell._model.tables import bundled_tables
from spacy_noisyspell._model.user_words import UserWords
from spacy_noisyspell._training.channel.bootstrap import bootstrap
from spacy_noisyspell._training.channel.model import ChannelModel
from spacy_noisyspell._training.inputs.corpus import Corpus, list_files
from spacy_noisyspell._training.report import Report
from spacy_noisyspell._training.words.counts import count_words, summarise


def main(text: Path, paths: list[Path]) -> None:
    tables = bundled_tables()
    parts = Parts(tables)
    usages = summarise(count_words(None, shard) for shard in Corpus(list_files([text])).shards())
    nonwords = {
        word: usage
        for word, usage in usages.items()
        if (number := parts.id_of(word)) < 0 or not parts.flags[number] & Flag.KNOWN
    }
    uniform = ChannelModel(tables.arrays["channel.sounds"])
    channels = {"every edit alike": uniform} | {
        f"{passes} pass(es)": bootstrap(uniform, tables, nonwords, passes, Report(quiet=True))
        for passes in (1, 4)
    }
    variants = {
        name: tables.with_group("channel", c.pack(parts.alphabet)) for name, c in channels.items()
    }
    results = [
        run_method(title, texts, name, Speller(variant, UserWords(), FullMethod, True), None)
        for title, texts in read_sets(paths).items()
        for name, variant in (variants | {"supervised": tables}).items()
    ]
    print(summary(results))


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(argument) for argument in sys.argv[2:]])
