"""JSON Lines: an object a line, with the text under one key."""

import json
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from .text import TextFile


def parse_line(file: TextFile, number: int, line: str, is_first: bool) -> Any:
    if is_first and line.lstrip().startswith("["):
        raise file.error(
            number,
            "this is a JSON array, but JSON Lines is needed: an object a line. "
            "Convert it with jq -c '.[]'.",
        )
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        reason = getattr(error, "msg", "it is too deep or too large")
        raise file.error(number, f"not valid JSON ({reason}). Mend or remove the line.") from error


def parse_record(file: TextFile, number: int, line: str, field: str) -> dict[str, Any]:
    """A line that must have text under `field`."""
    record = parse_line(file, number, line, number == 1)
    if not isinstance(record, dict) or not isinstance(record.get(field), str):
        raise file.error(number, f"there is no text under {field!r}. Mend or remove the line.")
    return record


def field_texts(
    file: TextFile, lines: Iterable[tuple[int, str]], field: str
) -> Iterator[tuple[int, str, str | None]]:
    """Each line's number, itself and its text. Exports have gaps, so some may have no text."""
    n_texts, n_gaps, first_gap, named = 0, 0, 0, False
    for number, line in lines:
        if line.isspace():
            yield number, line, None
            continue
        record = parse_line(file, number, line, not n_texts + n_gaps)
        text = record.get(field) if isinstance(record, dict) else None
        if isinstance(text, str):
            n_texts += 1
        else:
            named |= isinstance(record, dict) and field in record and text is None
            text, n_gaps, first_gap = None, n_gaps + 1, first_gap or number
        yield number, line, text
    if n_gaps and not (n_texts or named):
        raise file.error(
            first_gap,
            f"there is no text under {field!r}, here or in any record. "
            "Name the field with --field.",
        )
    if n_gaps:
        warnings.warn(
            f"{file.name}: {n_gaps:,} of {n_gaps + n_texts:,} records had no text under "
            f"{field!r}, the first on line {first_gap}.",
            stacklevel=2,
        )


def find_value(line: str, key: str) -> tuple[int, int]:
    """Where a top-level key's value lies in a valid JSON object. As in parsing, the last wins."""
    decoder, at, items = json.JSONDecoder(), line.index("{") + 1, []
    while line[at] != "}":
        if line[at] in ",: \t":
            at += 1
            continue
        value, end = decoder.raw_decode(line, at)
        items.append((value, at, end))
        at = end
    spans = {name[0]: value[1:] for name, value in zip(items[::2], items[1::2], strict=True)}
    return spans[key]
