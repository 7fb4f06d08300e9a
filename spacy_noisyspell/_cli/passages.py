"""Cuts an input of any size into passages that can be corrected apart from each other."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._files.lists import parse_record
from .._files.text import TextFile
from .._model.findings import Finding, corrected

PASSAGE_CHARACTERS = 20_000  # a passage ends at the first blank line after this many
_LONGEST_PASSAGE = 100_000
_FENCE = re.compile(r"[\s>]*(`{3,}|~{3,})([^`]*)")


@dataclass
class Passage:
    text: str
    line: int  # where it starts in the file
    column: int = 1
    open_fence: str = ""  # the Markdown fence that it starts inside
    record: tuple[str, str, str] | None = None  # of a JSON line: before, the string, after
    findings: list[Finding] = field(default_factory=list)

    def as_read(self) -> str:
        return "".join(self.record) if self.record else self.text

    def as_corrected(self) -> str:
        if not self.findings:
            return self.as_read()
        text = corrected(self.text, self.findings)
        if not self.record:
            return text
        before, string, after = self.record
        escape = string.isascii() or re.search("[\ud800-\udfff]", text) is not None
        return before + json.dumps(text, ensure_ascii=escape) + after


def read_prose(file: TextFile, line_by_line: bool) -> Iterator[Passage]:
    passage, lines, size = Passage("", 1), [], 0
    number, column, fence = 1, 1, ""
    for line in file.lines(longest=_LONGEST_PASSAGE):
        lines.append(line)
        content = len(line.rstrip("\r\n"))
        size += content + 1
        if column == 1:
            fence = _fence_after(line, fence)
        number, column = (number + 1, 1) if content < len(line) else (number, column + content)
        if line_by_line or size > (PASSAGE_CHARACTERS if line.isspace() else _LONGEST_PASSAGE):
            passage.text = "".join(lines)
            yield passage
            passage, lines, size = Passage("", number, column, fence), [], 0
    if lines:
        passage.text = "".join(lines)
        yield passage


def _fence_after(line: str, fence: str) -> str:
    match = _FENCE.fullmatch(line)
    if not match:
        return fence
    if not fence:
        return match[1]
    return "" if match[1].startswith(fence) and not match[2].strip() else fence


def read_records(file: TextFile, key: str) -> Iterator[Passage]:
    """Only the one string is ever rewritten: the rest of a line stays byte for byte."""
    for number, line in enumerate(file.lines(), start=1):
        if line.isspace():
            yield Passage("", number, record=(line, "", ""))
            continue
        text = parse_record(file, number, line, key)[key]
        start, end = _find_value(line, key)
        yield Passage(text, number, record=(line[:start], line[start:end], line[end:]))


def _find_value(line: str, key: str) -> tuple[int, int]:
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
