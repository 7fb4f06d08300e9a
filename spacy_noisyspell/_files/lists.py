"""Small files with an entry a line: words, pairs and sets."""

import re
import unicodedata
import warnings
from collections.abc import Iterator
from pathlib import Path

from .text import TextFile

_COUNTED = re.compile(r"(.*?\S)(?:\s*[\t,;]\s*| +)(\d+(?:\.\d+)?(?:e[-+]?\d+)?)", re.IGNORECASE)


def entries(file: TextFile) -> Iterator[tuple[int, str]]:
    """Lines that are neither blank nor comments (`# ...` or `;;...`), with accents composed."""
    for number, entry in file.entries():
        if entry != "#" and not entry.startswith(("# ", ";;")):
            yield number, unicodedata.normalize("NFC", entry)


def read_words(path: Path) -> list[str]:
    return [entry for _, entry in entries(TextFile(path))]


def read_counted_words(path: Path) -> list[tuple[str, float | None]]:
    """Words, each with the count that follows it, if one does."""
    file = TextFile(path)
    words: list[tuple[str, float | None]] = []
    for number, entry in entries(file):
        counted = _COUNTED.fullmatch(entry)
        if "\t" in entry and not counted:
            raise file.error(number, f"{entry[:60]!r} is not a word and a count. Mend the line.")
        words.append((counted[1], float(counted[2])) if counted else (entry, None))
    return words


def read_pairs(path: Path) -> list[tuple[str, str]]:
    """(typed, meant). Where a list offers several words, its first is the likeliest."""
    return [(typed, meant) for typed, meant, _ in _read_corrections(path)]


def read_replacements(path: Path) -> dict[str, str]:
    """Only the pairs that are always right. Context must choose for the others."""
    corrections = list(_read_corrections(path))
    if doubtful := [typed for typed, _, certain in corrections if not certain]:
        warnings.warn(
            f"{path}: entries with a choice of words, or a remark, are left to the corrector: "
            f"{doubtful[0]!r} and {len(doubtful) - 1:,} more.",
            stacklevel=3,
        )
    return {typed: meant for typed, meant, certain in corrections if certain}


def _read_corrections(path: Path) -> Iterator[tuple[str, str, bool]]:
    """From `typed<TAB>meant`, codespell's `typed->meant, other,` or Mitton's `$meant` lists."""
    file, heading = TextFile(path), None
    for number, entry in entries(file):
        sides = [side.strip() for side in re.split(r"\t+|->", entry)]
        has_choice = "->" in entry and "," in sides[-1]
        sides[-1] = sides[-1].partition(",")[0].strip() if has_choice else sides[-1]
        if len(sides) == 2 and all(sides):
            yield sides[0], sides[1], not has_choice
        elif entry.startswith("$"):
            heading = entry[1:].replace("_", " ")
        elif heading:
            yield entry.split()[0].replace("_", " "), heading, True  # a count may follow
        else:
            raise file.error(
                number,
                f"{entry[:60]!r} is not a pair. Write the misspelling, a tab, then the word.",
            )


def read_sets(path: Path) -> list[list[str]]:
    file, sets = TextFile(path), []
    for number, entry in entries(file):
        members = list(dict.fromkeys(re.findall(r"[^\s,;/]+", entry.lower().replace("’", "'"))))
        if len(members) < 2:
            raise file.error(number, "a confusion set needs two or more words on its line.")
        sets.append(members)
    return sets
