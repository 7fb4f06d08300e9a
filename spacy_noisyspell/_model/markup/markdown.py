"""Markdown: markdown-it finds the blocks, and only those that hold prose stay in sight."""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt
from markdown_it.token import Token

from . import html
from .mask import NOTHING, OBJECT, PARAGRAPH, Mask, lines_of

_PARSER = MarkdownIt("commonmark").enable("table").disable(["inline", "text_join"])
_WITH_PROSE = ("paragraph_open", "heading_open", "tr_open", "html_block")
_KEPT_OF_LINE = 200  # characters at either end, of a line that is remembered

_FRONT_MATTER = re.compile(r"\ufeff?(---|\+\+\+)[ \t]*(?:\r\n?|\n)(?=[\w\"'-]+ ?[:=]|# ?[a-z]|\Z)")
_MARKERS = re.compile(r"(?:[ \t>]*(?:[-+*]|\d{1,9}[.)]|#{1,6}|\[[ xX]\])(?=\s))*[ \t>]*")
_INLINE = re.compile(
    r"""
    (?P<escape>\\[`$|\[{])
    | (?<!`)(?P<ticks>`+)(?!`).{1,1000}?(?<!`)(?P=ticks)(?!`)
    | \$\$[^$]+\$\$ | (?<!\w)\$(?=\S)[^$`]+(?<=\S)\$(?!\d)
    | \{[{%\#][^{}]*\}\}?  # a template's tag, or an anchor
    | (?<!\])\[(?!sic\])[^\[\]]+\](?![(\[])  # may be the label of a link that is defined elsewhere
    | (?P<comment><!--(?:(?!<!--).)*?-->)
    | (?P<rule>\|)
    | (?P<margin>(?<=[\r\n])[ \t>]+)
    """,
    re.VERBOSE | re.DOTALL,
)


class Masker:
    def __init__(self) -> None:
        self._lead: list[str] = []  # lines that open again what the last part left open
        self._front_matter_end: re.Pattern[str] | None = None
        self._begun = False
        self._html = html.Masker()

    def read(self, mask: Mask) -> None:
        done = self._skip_front_matter(mask.text)
        found = list(lines_of(mask.text[done:]))
        starts = [done] * len(self._lead) + [done + line.start() for line in found]
        starts.append(len(mask.text))
        lines = self._lead + [line[0].rstrip("\r\n").lstrip("\ufeff") for line in found]
        blocks = [token for token in _PARSER.parse("\n".join(lines) + "\n") if token.map]
        done = 0
        for block in (block for block in blocks if block.type in _WITH_PROSE):
            start, end = (starts[line] for line in block.map or ())
            done = self._html.resume(mask, done, end)  # a <pre> may hold blank lines
            mask.cover(done, start, PARAGRAPH)
            start = max(start, done)
            if block.type == "html_block":
                self._html.read_between(mask, start, end)
                done = end
            else:
                done = start + len(mask.text[start:end].rstrip())
                _read_inline(mask, start, done, block.type == "tr_open")
        mask.cover(self._html.resume(mask, done, len(mask.text)), len(mask.text), PARAGRAPH)
        self._lead = [_shortened(lines[line]) for line in sorted(set(_open_lines(blocks, lines)))]

    def _skip_front_matter(self, text: str) -> int:
        start = 0
        if not self._begun and (match := _FRONT_MATTER.match(text)):
            fence = re.escape(match[1])
            self._front_matter_end = re.compile(rf"(?<![^\r\n])(?:{fence}|\.\.\.)[ \t]*(?![^\r\n])")
            start = match.end()
        self._begun = True
        if not self._front_matter_end:
            return 0
        if match := self._front_matter_end.search(text, start):
            self._front_matter_end = None
            return match.end()
        return len(text)


def _read_inline(mask: Mask, start: int, end: int, in_table: bool) -> None:
    if markers := _MARKERS.match(mask.text, start, end):
        mask.cover(*markers.span(), PARAGRAPH)
        start = markers.end()
    for match in _INLINE.finditer(mask.text, start, end):
        if match["margin"] or match["comment"]:
            mask.cover(*match.span(), NOTHING)
        elif match["rule"] and in_table:
            mask.cover(*match.span(), PARAGRAPH)
        elif not match["escape"] and not match["rule"]:
            mask.cover(*match.span(), OBJECT)


def _open_lines(blocks: list[Token], lines: list[str]) -> Iterator[int]:
    """The last line, the last with text on it, and the first of each block that this is in."""
    last = next((k for k in reversed(range(len(lines))) if lines[k].strip()), None)
    if last is None:
        return
    yield from (last, len(lines) - 1)
    for block in blocks:
        first, end = block.map or (0, 0)
        if first <= last < end:
            yield from range(first, first + (2 if block.type == "table_open" else 1))


def _shortened(line: str) -> str:
    return line if len(line) < 2 * _KEPT_OF_LINE else line[:_KEPT_OF_LINE] + line[-_KEPT_OF_LINE:]
