"""Measures speed and memory beside other correctors, and prints Markdown tables.

usage: run.py TEXT...

Each TEXT is a file of plain text or JSON Lines, or a folder of .jsonl files. A file with one word
a line is a list of lone words. The longest text also serves for the measurements of growth.
"""

import json
import platform
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._files.lists import parse_record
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


def measure(probe: str, texts: Sequence[str], repeats: int = REPEATS) -> dict[str, float]:
    """The median of each figure."""
    command = [sys.executable, str(PROBES), probe]
    runs = [
        json.loads(subprocess.check_output(command, input=json.dumps(texts), text=True))
        for _ in range(repeats)
    ]
    return {name: median(run[name] for run in runs) for name in runs[0]}


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def is_word_list(texts: Sequence[str]) -> bool:
    return sum(" " in text for text in texts) < len(texts) / 10


def compare_speeds(sets: dict[str, list[str]]) -> None:
    peers = ["noisyspell", "symspellpy", "pyspellchecker", "tokenizer"]
    row("words a second", *peers, "× symspellpy", "× symspellpy on lower case")
    row("---", *["--:"] * 6)
    for name, texts in sets.items():
        rates = measure("lone_words" if is_word_list(texts) else "running_text", texts)
        rates |= measure("slow_peer", texts, 1)
        cells = [f"{float(f'{rates[peer]:.3g}'):,.0f}" if peer in rates else "" for peer in peers]
        ratios = [
            f"{rates['noisyspell'] / rates[peer]:.1f}" if peer in rates else ""
            for peer in ("symspellpy", "folded")
        ]
        row(name, *cells, *ratios)


def report_costs(texts: Sequence[str]) -> None:
    row("measure", "result")
    row("---", "---")
    m = measure("one_by_one", texts)
    row("`nlp(text)` on short sentences", f"{m['batched'] / m['single']:.2f} of the batched rate")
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


def main(paths: Sequence[Path]) -> None:
    for module in ("symspellpy", "spellchecker", "psutil"):
        require(module, "benchmark", "The benchmark")
    files = [
        f for path in paths for f in (sorted(path.glob("*.jsonl")) if path.is_dir() else [path])
    ]
    if not files:
        raise NoisyspellError("Name a file of text, or a folder of .jsonl files.")
    sets = {file.stem: read_texts(file) for file in files}
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    compare_speeds(sets)
    print()
    report_costs(max(sets.values(), key=lambda texts: sum(map(len, texts))))


if __name__ == "__main__":
    try:
        main([Path(argument) for argument in sys.argv[1:]])
    except NoisyspellError as error:
        sys.exit(str(error))
