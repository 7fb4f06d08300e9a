"""The measurements. run.py calls each in a new process, so that every first pass is cold."""

import gc
import json
import random
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from itertools import cycle, islice
from typing import Any

import psutil
import spacy

WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)*")
SLOW_PEER_SECONDS = 3  # pyspellchecker gets this long, on words in random order
STREAMED_WORDS = 10_000_000

Figures = dict[str, float]


def seconds(function: Callable[[Any], object], items: Iterable[Any]) -> float:
    gc.collect()
    start = time.perf_counter()
    for item in items:
        function(item)
    return time.perf_counter() - start


def megabytes() -> float:
    return psutil.Process().memory_info().rss / 1e6


def words_in(texts: Sequence[str]) -> list[str]:
    return [word for text in texts for word in WORD.findall(text)]


def pipeline() -> tuple[Any, Any]:
    nlp = spacy.blank("en")
    speller = nlp.add_pipe("noisyspell")
    nlp("Load the tables.")
    return nlp, speller


def load_symspell() -> Any:
    from symspellpy import SymSpell

    symspell = SymSpell(max_dictionary_edit_distance=2, prefix_length=7)
    symspell.load_dictionary(str(files("symspellpy") / "frequency_dictionary_en_82_765.txt"), 0, 1)
    return symspell


def running_text(texts: Sequence[str]) -> Figures:
    """Words per second."""
    from symspellpy import Verbosity

    (nlp, speller), words, docs = pipeline(), words_in(texts), list[Any]()
    tokenizer = seconds(lambda text: docs.append(nlp.make_doc(text)), texts)
    ours = seconds(lambda doc: doc._.corrected_text, speller.pipe(docs))
    symspell = load_symspell()
    theirs = seconds(lambda word: symspell.lookup(word, Verbosity.TOP, 2), words)
    # Its dictionary is in lower case, so a capital sends it on a search. This spares it those.
    folded = seconds(lambda word: symspell.lookup(word.lower(), Verbosity.TOP, 2), words)
    times = {"noisyspell": ours, "symspellpy": theirs, "folded": folded, "tokenizer": tokenizer}
    return {name: len(words) / spent for name, spent in times.items()}


def lone_words(texts: Sequence[str]) -> Figures:
    from symspellpy import Verbosity

    (_, speller), words = pipeline(), list(dict.fromkeys(words_in(texts)))
    ours = seconds(speller.suggest, words)
    symspell = load_symspell()
    theirs = seconds(lambda word: symspell.lookup(word, Verbosity.CLOSEST, 2), words)
    return {"noisyspell": len(words) / ours, "symspellpy": len(words) / theirs}


def slow_peer(texts: Sequence[str]) -> Figures:
    from spellchecker import SpellChecker

    checker, words = SpellChecker(), words_in(texts)
    random.Random(0).shuffle(words)
    start, done = time.perf_counter(), 0
    while done < len(words) and time.perf_counter() - start < SLOW_PEER_SECONDS:
        checker.correction(words[done])
        done += 1
    return {"pyspellchecker": done / (time.perf_counter() - start)}


def one_by_one(texts: Sequence[str]) -> Figures:
    nlp, _ = pipeline()
    sentences = [" ".join(text.split()[:15]) for text in texts]
    seconds(nlp, sentences)  # both ways then find the tokenizer's cache warm
    return {"single": seconds(nlp, sentences), "batched": seconds(bool, nlp.pipe(sentences))}


def entrances(texts: Sequence[str]) -> Figures:
    """Seconds by each way in, once the tables are warm."""
    nlp, speller = pipeline()
    docs, engine = list(map(nlp.make_doc, texts)), speller._ready().parts.engine()
    copies = list(map(nlp.make_doc, texts))
    right = [text for text in texts if not nlp(text).user_data]
    right_docs = list(map(nlp.make_doc, right))
    in_all = seconds(lambda doc: speller(doc)._.corrected_text, right_docs)
    inside = seconds(lambda text: engine.find(text, (), 0.5), right)
    return {
        "pipe": seconds(lambda doc: doc._.corrected_text, speller.pipe(copies)),
        "call": seconds(lambda doc: speller(doc)._.corrected_text, docs),
        "correct": seconds(speller.correct, texts),
        "outside": 1e6 * (in_all - inside) / len(words_in(right)),
    }


def network(_: Sequence[str]) -> Figures:
    """Microseconds a place, with the weights in the processor's cache."""
    import numpy as np
    from threadpoolctl import threadpool_limits

    from spacy_noisyspell._kernels.network import LAYER_SHAPES, REACH, Network

    tables, rng, count = pipeline()[1]._loaded(), np.random.default_rng(0), 6400
    windows = rng.integers(1, 5000, (count, 2 * REACH + 1), dtype=np.int32)
    figures = {}
    for name, path in (("kernel", -1), ("portable", 0)):
        kernel = Network(tables.arrays["lexicon.rows"], tables.group("network"), path)
        figures[name] = seconds(kernel.scores, [windows])
    matrices = [rng.random(shape, np.float32) for shape in LAYER_SHAPES]
    with threadpool_limits(1):
        for size in (1, 64):
            pairs = [(m, rng.random((m.shape[1], size), np.float32)) for m in matrices]
            figures[f"blas {size}"] = seconds(lambda p: p[0] @ p[1], pairs * (count // size))
    return {name: 1e6 * spent / count for name, spent in figures.items()}


def reader(texts: Sequence[str]) -> Figures:
    from symspellpy import Verbosity

    (nlp, _), words, symspell = pipeline(), words_in(texts), load_symspell()
    theirs = seconds(lambda word: symspell.lookup(word, Verbosity.TOP, 2), words)
    docs, before, start = list(map(nlp.make_doc, texts)), megabytes(), time.perf_counter()
    speller: Any = nlp.add_pipe("noisyspell", "reading", config={"reader": "smollm2"})
    speller.correct("It is better then ours.")
    ready, sizes = time.perf_counter() - start, [megabytes()]
    ours = seconds(lambda doc: doc._.corrected_text, speller.pipe(docs))
    figures = {"seconds": ours, "symspellpy": theirs, "words": len(words), "ready": ready}
    return figures | {"megabytes": max(*sizes, megabytes()) - before}


def start_up(_: Sequence[str]) -> Figures:
    nlp, before = spacy.blank("en"), megabytes()
    ours = seconds(lambda text: (nlp.add_pipe("noisyspell"), nlp(text)), ["The frist sentence."])
    after, kept = megabytes(), []
    theirs = seconds(lambda _: kept.append(load_symspell()), [None])
    return {
        "seconds": ours,
        "megabytes": after - before,
        "symspellpy seconds": theirs,
        "symspellpy megabytes": megabytes() - after,
    }


def bystander(_: Sequence[str]) -> Figures:
    """What the entry point costs a pipeline that does not use the component."""
    return {"seconds": seconds(__import__, ["spacy_noisyspell._pipeline.factory"])}


def junk_words(rng: random.Random) -> Iterator[str]:
    while True:
        yield "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=rng.randint(3, 20)))


def growth(texts: Sequence[str]) -> Figures:
    """Microseconds a word: in one Doc of a million characters, and in ten of a tenth of that."""
    nlp, speller = pipeline()
    figures = {}
    for name, words in (
        ("prose", cycle(" ".join(texts).split())),
        ("unpunctuated", cycle(words_in(texts))),
        ("junk", junk_words(random.Random(0))),
    ):
        text = " ".join(islice(words, 500_000))[:1_000_000]
        seconds(speller, [nlp.make_doc(text)])  # so that neither size pays for cold tables
        for size in (100_000, 1_000_000):
            docs = [nlp.make_doc(text[at : at + size]) for at in range(0, len(text), size)]
            spent = seconds(lambda doc: speller(doc)._.corrected_text, docs)
            figures[f"{name} {size}"] = 1e6 * spent / text.count(" ")
    return figures


def streaming(texts: Sequence[str]) -> Figures:
    """Resident megabytes after a tenth of the stream, and after all. Every text has a new word."""
    nlp, _ = pipeline()
    stream = map("{} {}".format, cycle(texts), junk_words(random.Random(0)))
    done, figures = 0, dict[str, float]()
    while done < STREAMED_WORDS:
        with nlp.memory_zone():
            for doc in nlp.pipe(islice(stream, 1000)):
                done += doc._.corrected_text.count(" ") + 1
        if done >= STREAMED_WORDS / 10:
            figures.setdefault("early", megabytes())
    return figures | {"late": megabytes()}


def parallel(texts: Sequence[str]) -> Figures:
    """Seconds for about two million words, in Docs of a thousand."""
    nlp, speller = pipeline()
    words = cycle(" ".join(texts).split())
    pages = [" ".join(islice(words, 1000)) for _ in range(2000)]
    docs = [nlp.make_doc(page) for page in pages]
    figures = {}
    for n in (1, 2):
        with ThreadPoolExecutor(n) as pool:
            figures[f"threads {n}"] = seconds(lambda all: list(pool.map(speller, all)), [docs])
        figures[f"processes {n}"] = seconds(bool, nlp.pipe(pages, n_process=n, batch_size=50))
    return figures


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](json.load(sys.stdin))))
