"""Compares the words that trained tables accept with those that the hunspell program does.

usage: hunspell_agreement.py TABLES DICTIONARY.dic TEXT

Each running word counts. Tables ignore capitals, so Hunspell accepts a word if it does in any case.
"""

import subprocess
import sys
from collections import Counter
from pathlib import Path

from spacy_noisyspell._cli.options import make_speller
from spacy_noisyspell._files.text import TextFile
from spacy_noisyspell._model.user_words import WORD


def refused(dictionary: Path, words: list[str]) -> set[str]:
    command = ["hunspell", "-i", "utf-8", "-d", str(dictionary.with_suffix("")), "-L"]
    output = subprocess.check_output(command, input="\n".join([*words, ""]).encode())
    return set(output.decode().split())


def main(tables: Path, dictionary: Path, text: Path) -> None:
    speller = make_speller(tables, None, "full")
    counts = Counter(word for line in TextFile(text).lines() for word in WORD.findall(line))
    cases = {word: {word, word.lower(), word.capitalize(), word.upper()} for word in counts}
    wrong = refused(dictionary, sorted(set().union(*cases.values())))
    verdicts: Counter[tuple[bool, bool]] = Counter()
    for word, count in counts.items():
        verdicts[speller.is_known(word), not cases[word] <= wrong] += count
    shares = {verdict: 100 * count / counts.total() for verdict, count in verdicts.items()}
    ours, theirs = shares.get((True, False), 0), shares.get((False, True), 0)
    print(f"{counts.total():,} words: {100 - ours - theirs:.2f}% agree;", end=" ")
    print(f"{ours:.2f}% only the tables accept; {theirs:.2f}% only Hunspell")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:4]))
