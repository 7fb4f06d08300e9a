"""Small files with an entry a line: words, pairs, sets and JSON records."""

import json
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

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
    """(typed, meant) from `typed<TAB>meant` or `typed->meant` lines, or Mitton's `$meant` lists."""
    file, pairs, heading = TextFile(path), [], None
    for number, entry in entries(file):
        sides = [side.strip() for side in re.split(r"\t+|->", entry)]
        if len(sides) == 2 and all(sides):
            pairs.append((sides[0], sides[1]))
        elif entry.startswith("$"):
            heading = entry[1:].replace("_", " ")
        elif heading:
            pairs.append((entry.split()[0].replace("_", " "), heading))  # a count may follow
        else:
            raise file.error(
                number,
                f"{entry[:60]!r} is not a pair. Write the misspelling, a tab, then the word.",
            )
    return pairs


def read_sets(path: Path) -> list[list[str]]:
    file, sets = TextFile(path), []
    for number, entry in entries(file):
        members = list(dict.fromkeys(re.findall(r"[^\s,;/]+", entry.lower().replace("’", "'"))))
        if len(members) < 2:
            raise file.error(number, "a confusion set needs two or more words on its line.")
        sets.append(members)
    return sets


def parse_record(file: TextFile, number: int, line: str, field: str) -> dict[str, Any]:
    """One line of JSON Lines: an object whose `field` is a string."""
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        reason = getattr(error, "msg", "it is too deep or too large")
        raise file.error(number, f"not valid JSON ({reason}). Mend or remove the line.") from error
    if not isinstance(record, dict) or not isinstance(record.get(field), str):
        raise file.error(number, f"there is no text under {field!r}. Name the field with --field.")
    return record
