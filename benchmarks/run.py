"""Measures speed and memory beside other correctors, and prints Markdown tables.

Each TEXT is a file of plain text or JSON Lines, or a folder of .jsonl files. A file with one word
a line is a list of lone words. The longest text also serves for the measurements of growth.
"""

import argparse
import json
import platform
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from commands import install_commit, measure_commands, with_path

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._files.records import parse_record
from spacy_noisyspell._files.text import TextFile, plain_suffix
from spacy_noisyspell._optional import require

REPEATS = 5
PROBES = Path(__file__).with_name("probes.py")


def read_texts(path: Path) -> list[str]:
    file = TextFile(path)
    texts = [
        parse_record(file, number, line, "text")["text"] if plain_suffix(path) == ".jsonl" else line
        for number, line in file.entries()
    ]
    if not any(character.isalpha() for text in texts for character in text):
        raise file.error(1, "the file holds no words.")
    return texts


def measure(
    probe: str, texts: Sequence[str], repeats: int = REPEATS, peer: Path | None = None
) -> dict[str, float]:
    """The median of each figure. The `peer`, another commit, takes turns with this one."""

    def run(site: Path | None) -> dict[str, float]:
        command, given = [sys.executable, str(PROBES), probe], json.dumps(texts)
        return json.loads(
            subprocess.check_output(command, input=given, text=True, env=with_path(site))
        )

    runs = [
        run(None) | ({f"peer {name}": value for name, value in run(peer).items()} if peer else {})
        for _ in range(repeats)
    ]
    return {name: median(run[name] for run in runs) for name in runs[0]}


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def is_word_list(texts: Sequence[str]) -> bool:
    return sum(" " in text for text in texts) < len(texts) / 10


def compare_speeds(sets: dict[str, list[str]], peer: Path | None, commit: str | None) -> None:
    names = ["noisyspell", "symspellpy", "pyspellchecker", "tokenizer"]
    rivals = {"symspellpy": "× symspellpy", "folded": "× symspellpy on lower case"}
    rivals |= {"peer noisyspell": f"× {commit}"} if peer else {}
    row("words a second", *names, *rivals.values())
    row("---", *["--:"] * (len(names) + len(rivals)))
    for title, texts in sets.items():
        rates = measure("lone_words" if is_word_list(texts) else "running_text", texts, peer=peer)
        rates |= measure("slow_peer", texts, 1)
        cells = [f"{float(f'{rates[name]:.3g}'):,.0f}" if name in rates else "" for name in names]
        ratios = [f"{rates['noisyspell'] / rates[r]:.2f}" if r in rates else "" for r in rivals]
        row(title, *cells, *ratios)


def report_costs(texts: Sequence[str], peer: Path | None, commit: str | None) -> None:
    row("measure", "result")
    row("---", "---")
    m = measure("one_by_one", texts)
    row("`nlp(text)` on short sentences", f"{m['batched'] / m['single']:.2f} of the batched rate")
    m = measure("entrances", texts, 3)
    row("The component on one Doc at a time", f"{m['pipe'] / m['call']:.2f} of the rate of `pipe`")
    row("`speller.correct` on strings", f"{m['call'] / m['correct']:.2f} times the rate of that")
    row("Of a Doc with nothing to correct, outside the kernel", f"{m['outside']:.2f} µs a word")
    m = measure("network", [], 3)
    row(
        "The network, a place",
        f"{m['kernel']:.0f} µs; portable path {m['portable']:.0f}; its products alone under "
        f"NumPy's BLAS {m['blas 1']:.0f}, or {m['blas 64']:.0f} in batches of 64",
    )
    m = measure_commands(texts, peer)
    row("`correct --n-process 2` on a large file", f"{m['large 1'] / m['large 2']:.2f} times one")
    row("Two separate runs of it at once", f"{m['large 1'] / m['apart']:.2f} times one")
    against = f", {m['small'] / m['peer small']:.2f} of {commit}'s" if peer else ""
    row("`check` on one small file", f"{m['small']:.2f} s{against}")
    m = measure("start_up", [])
    share = m["seconds"] / m["symspellpy seconds"]
    row(
        "`add_pipe` and the first sentence",
        f"{m['seconds']:.3f} s, {share:.3f} of symspellpy's load",
    )
    row("Memory added", f"{m['megabytes']:.0f} MB; symspellpy {m['symspellpy megabytes']:.0f} MB")
    row("Cost to other pipelines", f"{1000 * measure('bystander', [])['seconds']:.1f} ms, once")
    m = measure("growth", texts, 3)
    for kind in ("prose", "unpunctuated", "junk"):
        small, large = m[f"{kind} 100000"], m[f"{kind} 1000000"]
        row(
            f"A million characters, {kind}",
            f"{large:.1f} µs a word, {large / small:.2f} of 100,000's",
        )
    m = measure("streaming", texts, 1)
    row("Memory from word 1M to word 10M", f"{m['early']:.0f} MB to {m['late']:.0f} MB")
    m = measure("parallel", texts, 1)
    row("Two threads, the component alone", f"{m['threads 1'] / m['threads 2']:.2f} times one")
    row("`nlp.pipe(n_process=2)`", f"{m['processes 1'] / m['processes 2']:.2f} times one")


def report_reader(texts: Sequence[str]) -> None:
    m = measure("reader", texts, 1)
    row(
        "With the reader, on all cores",
        f"{m['seconds'] / m['symspellpy']:.0f} times symspellpy's time",
    )
    row("Its rate", f"{m['words'] / m['seconds']:,.0f} words a second")
    row("Its start, and its memory", f"{m['ready']:.1f} s; {m['megabytes']:.0f} MB more")


def main(paths: Sequence[Path], commit: str | None, reader: bool) -> None:
    for module in ("symspellpy", "spellchecker", "psutil", "threadpoolctl"):
        require(module, "benchmark", "The benchmark")
    files = [
        f for path in paths for f in (sorted(path.glob("*.jsonl")) if path.is_dir() else [path])
    ]
    if not files:
        raise NoisyspellError("Name a file of text, or a folder of .jsonl files.")
    sets = {file.stem: read_texts(file) for file in files}
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    longest = max(sets.values(), key=lambda texts: sum(text.count(" ") for text in texts))
    with tempfile.TemporaryDirectory() as folder:
        peer = install_commit(commit, Path(folder)) if commit else None
        compare_speeds(sets, peer, commit)
        print()
        report_costs(longest, peer, commit)
    if reader:
        report_reader(longest)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", metavar="TEXT", nargs="+", type=Path)
    parser.add_argument("--commit", help="another commit of this project, to compare with")
    parser.add_argument("--reader", action="store_true", help="measure SmolLM2 too")
    try:
        main(**vars(parser.parse_args()))
    except NoisyspellError as error:
        sys.exit(str(error))
