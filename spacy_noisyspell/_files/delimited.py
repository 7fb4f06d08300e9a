"""CSV and TSV, cut into cells that join up to the very same text. The csv module loses that."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

SUFFIXES = (".csv", ".tsv", ".tab")
SAMPLE_LINES = 200

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?\s*')  # Excel's first line
_OPENING = re.compile(' *"')
_INSIDE = re.compile(r'[^"]*(?:""[^"]*)*')
_LONGEST_CELL = 2_000_000  # beyond this, an opening quotation mark was only text


class Cell(NamedTuple):
    opening: str  # up to the quotation mark, if there is one
    content: str  # as it stands, with quotation marks doubled
    closing: str  # all up to the next cell


def read_rows(lines: Iterable[str], separator: str) -> Iterator[list[Cell]]:
    source = _Lines(lines)
    end = rf"(?:({re.escape(separator)})|\r\n?|\n|\Z)"
    plain, closing = re.compile(rf"([^{re.escape(separator)}\r\n]*){end}"), re.compile(f'" *{end}')
    while line := source.take():
        row, at, more = [], 0, True
        while more:
            opening = _OPENING.match(line, at)
            if opening and (quoted := _quoted(line, opening.end(), source, closing)):
                content, match = quoted
                row.append(Cell(opening[0], content, match[0]))
            else:
                found = plain.match(line, at)
                assert found  # it matches anywhere in a line
                match = found
                row.append(Cell("", match[1], match[0][len(match[1]) :]))
            line, at, more = match.string, match.end(), row[-1].closing.endswith(separator)
        yield row


def find_separator(sample: Sequence[str], usual: str, column: str | None) -> str:
    """The one that gives a header with the column, and the most rows of one width."""
    if sample and (declared := _DECLARED.fullmatch(sample[0])):
        return declared[1]

    def fitness(separator: str) -> tuple[bool, float]:
        rows = list(read_rows(sample, separator))
        width, count = _usual_width(rows)
        named = column is None or find_header(rows, column) is not None
        return named, (width > 1) * count * (1.2 if separator == usual else 1)

    return max(usual + _SEPARATORS, key=fitness)


def find_header(rows: Sequence[list[Cell]], column: str) -> tuple[int, int] | None:
    """The row and the place in it. A title above may have the same words, but fills fewer cells."""
    width, _ = _usual_width(rows)
    found = _cells_named(rows, column, str) or _cells_named(rows, column, str.casefold)
    full = [at for at in found if _filled(rows[at[0]]) >= min(width, 2)]
    return next(iter(full or found), None)


def column_names(rows: Sequence[list[Cell]]) -> list[str]:
    """Of the first row that looks like a header."""
    least = min(_usual_width(rows)[0], 2)
    header = next((row for row in rows if _filled(row) >= least), [])
    return [cell.content.strip() for cell in header]


def _cells_named(
    rows: Sequence[list[Cell]], name: str, fold: Callable[[str], str]
) -> list[tuple[int, int]]:
    return [
        (number, place)
        for number, row in enumerate(rows)
        for place, cell in enumerate(row)
        if fold(cell.content.replace('""', '"').strip()) == fold(name)
    ]


def _filled(row: list[Cell]) -> int:
    return sum(bool(cell.content.strip()) for cell in row)


def _usual_width(rows: Sequence[list[Cell]]) -> tuple[int, int]:
    widths = Counter(len(row) for row in rows if _filled(row))
    return max(widths.items(), key=lambda item: item[::-1], default=(1, 0))


class _Lines:
    """Lines that can be put back."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self._returned: deque[str] = deque()

    def take(self) -> str:
        return self._returned.popleft() if self._returned else next(self._lines, "")

    def put_back(self, lines: list[str]) -> None:
        self._returned.extendleft(reversed(lines))


def _quoted(
    line: str, start: int, source: _Lines, closing: re.Pattern[str]
) -> tuple[str, re.Match[str]] | None:
    """A quoted cell's content and its end, which may be lines later; or None if it is not one."""
    taken, pieces, size = [], [], 0
    while line and size < _LONGEST_CELL:
        inside = _INSIDE.match(line, start)
        assert inside  # it may be empty
        pieces.append(inside[0])
        if inside.end() < len(line):
            if match := closing.match(line, inside.end()):
                return "".join(pieces), match
            break
        line, start, size = source.take(), 0, size + len(inside[0])
        taken += [line] if line else []
    source.put_back(taken)
    return None
