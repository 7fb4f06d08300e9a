"""reStructuredText, a line at a time. docutils gives no offsets, and rejects Sphinx's markup."""

import re

from .mask import OBJECT, PARAGRAPH, Mask, lines_of
from .parameters import Parameters

# Prose starts on the directive's own line.
_ADMONITIONS = """
    admonition attention caution danger deprecated error hint important note rubric seealso sidebar
    tip todo topic versionadded versionchanged versionremoved warning
"""
# Prose starts after the first blank line, as it does in any directive of a domain (py:class).
_CONTAINERS = """
    attribute class classmethod compound container data decorator describe envvar epigraph exception
    figure function glossary highlights hlist list-table method module object only option property
    pull-quote staticmethod table
"""
_OPENS_WITH_PROSE, _HOLDS_PROSE = set(_ADMONITIONS.split()), set(_CONTAINERS.split())

_EXPLICIT = re.compile(r"\.\.(?:\s+(?:(?P<directive>\w[\w:+.-]*?) ?::|(?P<note>\[\S+\]))(?!\S))?")
_MARKER = re.compile(r"(?:(?:[-+*•]|(?:\d+|#)[.)])[ \t]+)*")
_FIELD = re.compile(r":(?P<name>[^\s:`][^:`]*):(?!\S)")
_CODE_FIELD = re.compile(r"(?:r|var)?type\b|(?:class|name|target|alt|widths|align)$")
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1{2,}")
_TABLE_BORDER = re.compile(r"=+(?: +=+)+")
_INLINE = re.compile(
    r"(?P<code>``[^`]+``|`[^`]+`)|\*(?P<italic>\w+)\*|\|[^\s|][^|`]*(?<=\S)\||\[[^\s\[\]`]+\]_"
)
_COLUMN_GAP = re.compile(r"  +")


class Masker:
    def __init__(self) -> None:
        self._hidden_beyond: int | None = None  # the indent that the lines of a block exceed
        self._in_signature = self._in_doctest = False  # each ends at a blank line
        self._literal_beyond: int | None = None  # after "::", if a blank line follows
        self._text_indent: int | None = None  # of the paragraph that is open
        self._table_borders = 0
        self._after_border = False
        self._parameters = Parameters()

    def read(self, mask: Mask) -> None:
        above = (0, 0)
        for match in lines_of(mask.text):
            line = match[0].rstrip()
            content = line.lstrip(" \t\ufeff")
            end = match.start() + len(line)
            indent = len(line[: len(line) - len(content)].lstrip("\ufeff").expandtabs())
            if not content:
                self._end_paragraph()
            elif self._is_hidden(content, indent):
                mask.cover(match.start(), end, PARAGRAPH)
            elif self._is_rule(content):
                if above[1] and above not in mask.rigid[-1:]:
                    mask.rigid.append(above)  # a title must not outgrow its underline
                mask.cover(match.start(), end, PARAGRAPH)
            else:
                self._read_line(mask, match.start(), end - len(content), end, indent)
                above = match.span()
                continue
            above = (0, 0)

    def _end_paragraph(self) -> None:
        if self._literal_beyond is not None:
            self._hidden_beyond = self._literal_beyond
        if self._after_border and self._table_borders > 1:
            self._table_borders = 0
        self._in_signature = self._in_doctest = False
        self._literal_beyond = self._text_indent = None

    def _is_hidden(self, content: str, indent: int) -> bool:
        if self._hidden_beyond is not None and indent > self._hidden_beyond:
            return True
        self._hidden_beyond = None
        if self._in_signature and not content.startswith(":"):
            self._parameters.learn(content)
        self._in_doctest |= content.startswith(">>>")
        return self._in_signature or self._in_doctest

    def _is_rule(self, content: str) -> bool:
        self._after_border = bool(_TABLE_BORDER.fullmatch(content))
        self._table_borders += self._after_border
        return self._after_border or bool(_ADORNMENT.fullmatch(content))

    def _read_line(self, mask: Mask, margin: int, start: int, end: int, indent: int) -> None:
        text = mask.text
        marker = _MARKER.match(text, start, end)
        first = marker.end() if marker else start
        indent += first - start
        prose = self._prose_start(text, first, end, indent)
        if prose > start or indent != self._text_indent and self._text_indent is not None:
            mask.cover(margin, prose, PARAGRAPH)
        self._text_indent = indent if prose == first else None
        self._literal_beyond = None
        if text.endswith("::", prose, end):
            self._literal_beyond = indent if prose == first else indent + prose - first - 1
            if text.startswith("..", first):
                self._literal_beyond = indent + 3
        if self._table_borders or text[start] == text[end - 1] == "|":
            mask.rigid.append((margin, end))
        if self._table_borders:
            for gap in _COLUMN_GAP.finditer(text, prose, end):
                mask.cover(*gap.span(), PARAGRAPH)
            return
        for match in _INLINE.finditer(text, prose, end):
            if not match["code"] and (not match["italic"] or match["italic"] in self._parameters):
                mask.cover(*match.span(), OBJECT)

    def _prose_start(self, text: str, start: int, end: int, indent: int) -> int:
        """After a directive or a field's name. Notes what the lines that follow will hold."""
        if field := _FIELD.match(text, start, end):
            return end if _CODE_FIELD.match(field["name"]) else field.end()
        explicit = _EXPLICIT.match(text, start, end)
        if not explicit or text[start + 2 : start + 3].strip():
            return start
        name = (explicit["directive"] or "").lower()
        if explicit["note"] or name in _OPENS_WITH_PROSE:
            return explicit.end()
        if name in _HOLDS_PROSE or ":" in name:
            self._in_signature = True
            self._parameters.learn(text[explicit.end() : end])
        else:
            self._hidden_beyond = indent
        return end
