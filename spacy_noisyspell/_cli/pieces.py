"""Cuts an input of any size and kind into pieces that can be corrected apart from each other."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from .._files import delimited
from .._files.records import field_texts, find_value
from .._files.text import LINE_END, TextFile, count_line_ends, plain_suffix
from .._model.findings import Finding, corrected
from .._model.markup import Passage, passages

RECORD_SUFFIXES = (".jsonl", ".ndjson", ".json")

_LONGEST_LINE = 100_000
_FORMULA_SIGNS = ("=", "+", "-", "@")


@dataclass
class Piece:
    """A text to correct, and what stands before and after it in the file."""

    text: str
    line: int = 1  # where the text starts
    column: int = 1
    before: str = ""
    after: str = ""
    passage: Passage | None = None  # if it is part of a document, and not a whole one
    findings: list[Finding] = field(default_factory=list)

    def accept(self, findings: list[Finding]) -> None:
        self.findings = findings

    def as_read(self) -> str:
        return self.before + self.text + self.after

    def as_corrected(self) -> str:
        return self.before + self._rewritten() + self.after if self.findings else self.as_read()

    def places(self) -> Iterator[tuple[int, int, Finding]]:
        """The line and column of each finding."""
        line, line_start, done = self.line, 1 - self.column, 0
        for finding in self.findings:
            for end in LINE_END.finditer(self.text, done, finding.start):
                line, line_start = line + 1, end.end()
            done = finding.start
            yield line, finding.start - line_start + 1, finding

    def _rewritten(self) -> str:
        return corrected(self.text, self.findings)


@dataclass
class _JsonString(Piece):
    source: str = ""

    def as_read(self) -> str:
        return self.before + self.source + self.after

    def places(self) -> Iterator[tuple[int, int, Finding]]:
        return ((self.line, finding.start + 1, finding) for finding in self.findings)

    def _rewritten(self) -> str:
        text = super()._rewritten()
        escape = self.source.isascii() or re.search("[\ud800-\udfff]", text) is not None
        return json.dumps(text, ensure_ascii=escape)


@dataclass
class _Cell(Piece):
    separator: str = ","
    quoted: bool = False

    def accept(self, findings: list[Finding]) -> None:
        """A spreadsheet runs a cell that starts with a sign. We make none, and change none."""
        self.findings = [
            finding
            for finding in findings
            if self.text[: finding.start].strip()
            or not finding.replacement.lstrip().startswith(_FORMULA_SIGNS)
        ] * (not self.text.lstrip().startswith("="))

    def _rewritten(self) -> str:
        if self.quoted:
            escaped = [
                f._replace(suggestions=[(f.replacement.replace('"', '""'), f.confidence)])
                for f in self.findings
            ]
            return corrected(self.text, escaped)
        text, added = super()._rewritten(), "".join(f.replacement for f in self.findings)
        if any(sign in added for sign in f'{self.separator}"\r\n'):
            return '"' + text.replace('"', '""') + '"'
        return text


def is_table(file: TextFile) -> bool:
    return plain_suffix(file.path) in delimited.SUFFIXES


def read_document(file: TextFile, markup: str, line_by_line: bool = False) -> Iterator[Piece]:
    lines, line, column = file.lines(longest=_LONGEST_LINE), 1, 1
    for passage in passages(lines, markup, 0) if line_by_line else passages(lines, markup):
        yield Piece(passage.text, line, column, passage=passage)
        line, column = _advanced(line, column, passage.text)


def read_fields(file: TextFile, name: str | None) -> Iterator[Piece]:
    """From JSON Lines or a table. Without a name, every cell of a table is read."""
    lines, head = file.lines(), []
    for line in lines:
        head.append(line)
        if not line.isspace():
            break
    is_json = plain_suffix(file.path) in RECORD_SUFFIXES or (
        re.match(r'\s*\{\s*"' if is_table(file) else r"\s*[{[]", "".join(head))
    )
    if name is not None and is_json:
        return _read_records(file, chain(head, lines), name)
    return _read_cells(file, chain(head, lines), name)


def _read_records(file: TextFile, lines: Iterable[str], key: str) -> Iterator[Piece]:
    """Only the one string is ever rewritten: the rest of a line stays byte for byte."""
    for number, line, text in field_texts(file, enumerate(lines, start=1), key):
        if text is None:
            yield Piece("", before=line)
        else:
            start, end = find_value(line, key)
            yield _JsonString(text, number, 1, line[:start], line[end:], source=line[start:end])


def _read_cells(file: TextFile, lines: Iterator[str], name: str | None) -> Iterator[Piece]:
    sample = list(islice(lines, delimited.SAMPLE_LINES))
    usual = "\t" if plain_suffix(file.path) in (".tsv", ".tab") else ","
    separator = delimited.find_separator(sample, usual, name)
    header_row, wanted = -1, None
    if name is not None and sample:
        header_row, wanted = _find_column(file, sample, separator, name)
    line = column = 1
    for number, row in enumerate(delimited.read_rows(chain(sample, lines), separator)):
        passed = ""
        for place, (opening, content, closing) in enumerate(row):
            passed += opening
            if number > header_row and wanted in (place, None) and content:
                line, column = _advanced(line, column, passed)
                yield _Cell(content, line, column, passed, "", None, [], separator, bool(opening))
                line, column, passed = *_advanced(line, column, content), closing
            else:
                passed += content + closing
        yield Piece("", before=passed)
        line, column = _advanced(line, column, passed)


def _find_column(file: TextFile, sample: list[str], separator: str, name: str) -> tuple[int, int]:
    rows = list(delimited.read_rows(sample, separator))
    if header := delimited.find_header(rows, name):
        return header
    names = ", ".join(map(repr, delimited.column_names(rows)))[:200]
    raise file.error(
        1, f"this is not JSON Lines, nor a table with a column {name!r}. The columns are {names}."
    )


def _advanced(line: int, column: int, text: str) -> tuple[int, int]:
    last = max(text.rfind("\n"), text.rfind("\r"))
    if last < 0:
        return line, column + len(text)
    return line + count_line_ends(text), len(text) - last
