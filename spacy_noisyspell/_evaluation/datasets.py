"""Reads labelled errors, in any of four forms."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .._files.lists import read_pairs
from .._files.records import parse_record
from .._files.text import TextFile, plain_suffix
from .._model.labelled import Error, Labelled
from .alignment import errors_between

LONE_WORD = "word"  # the kind of an error that has no context


def read_labelled(path: Path) -> list[Labelled]:
    """JSON Lines of texts and edits; or lone words, as pairs or in Mitton's `$word` lists."""
    file = TextFile(path)
    if plain_suffix(path) in (".jsonl", ".json", ".ndjson"):
        texts = [
            _from_record(file, number, parse_record(file, number, line, "text"))
            for number, line in file.entries()
        ]
    else:
        texts = [lone_word(typed, meant) for typed, meant in read_pairs(path)]
    if not texts:
        raise file.error(1, "the file holds no examples.")
    return texts


def lone_word(typed: str, meant: str) -> Labelled:
    return Labelled(typed, [Error(0, len(typed), meant, LONE_WORD)], [])


def read_parallel(noisy: Path, clean: Path) -> list[Labelled]:
    """Two files, each line of one the correction of that line of the other."""
    typed, meant = ([line for _, line in TextFile(path).entries()] for path in (noisy, clean))
    if len(typed) != len(meant) or not typed:
        raise NoisyspellError(
            f"{noisy} has {len(typed)} lines of text and {clean} has {len(meant)}. "
            "Give the same lines in both."
        )
    return [Labelled(a, errors_between(a, b), []) for a, b in zip(typed, meant, strict=True)]


def _from_record(file: TextFile, number: int, record: dict[str, Any]) -> Labelled:
    text = record["text"]
    try:
        errors = [Error(*edit) for edit in record["edits"]]
        skipped = [(int(start), int(end)) for start, end in record.get("skip", [])]
        if all(
            isinstance(meant, str)
            and isinstance(kind, str)
            and 0 <= start < end <= len(text)
            and text[start:end]
            for start, end, meant, kind in errors
        ):
            return Labelled(text, errors, skipped)
    except (KeyError, TypeError, ValueError):
        pass
    raise file.error(number, '"edits" must list [start, end, intended, kind] within the text.')


def read_sets(paths: Sequence[Path]) -> dict[str, list[Labelled]]:
    """Each file by a short title. A folder stands for its .jsonl files."""
    sets = {}
    for path in paths:
        files = sorted(path.glob("*.jsonl")) if path.is_dir() else [path]
        if not files:
            raise NoisyspellError(f"{path}: the folder holds no .jsonl file. Name the files.")
        for file in files:
            sets[str(file) if file.stem in sets else file.stem] = read_labelled(file)
    return sets
