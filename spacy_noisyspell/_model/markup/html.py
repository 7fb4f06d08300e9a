"""HTML: tags of any name, comments, and the elements that hold code.

`html.parser` takes quadratic time over unclosed tags in some Pythons, and holds back an unfinished
comment or script whole.
"""

import re

from ..._kernels import markup as known
from .mask import GAP, NOTHING, OBJECT, PARAGRAPH, Mask
from .parameters import Parameters

_SIGNS = (
    dict.fromkeys(known.INLINE_ELEMENTS, NOTHING)
    | dict.fromkeys(known.BLOCK_ELEMENTS + known.CODE_BLOCK_ELEMENTS, PARAGRAPH)
    | dict.fromkeys(known.CODE_ELEMENTS, OBJECT)
    | {"br": "\n"}
)
# A block's end also closes inline code that was left open.
_ENDS = {
    name: re.compile(rf"(?=</(?:{name}{others})[\s>])", re.IGNORECASE)
    for names, others in [(known.CODE_BLOCK_ELEMENTS, ""), (known.CODE_ELEMENTS, "|p|li|td|body")]
    for name in names
}
_SECTION_ENDS = {
    "<!--": re.compile("-->"),
    "<![CDATA[": re.compile(r"]]>"),
    "<?": re.compile(">"),
    "<?php": re.compile(r"\?>"),
    "<!": re.compile(">"),
    "{{": re.compile(r"}}|\n"),  # of templates
    "{%": re.compile(r"%}|\n"),
}
_MARKUP = re.compile(
    r"(?P<section><!--|<!\[CDATA\[|<\?php|<[!?]|\{[{%])|<em>(?P<italic>\w+)</em>"
    r"|</?(?P<name>[A-Za-z][^\s/<>]*)|[\t\r\n][ \t\r\n]*"
)
_IN_TAG = re.compile(r""">|=\s*(["'])""")
_QUOTE_ENDS = {quote: re.compile(quote) for quote in "\"'"}
_TAG = re.compile(r"<[^<>]*>")
# HTML's own attributes for text that is no prose, and the classes of Sphinx and DocBook.
_MARKED_AS_CODE = re.compile(
    r"""\s(?:spellcheck=["']?false|translate=["']?no|class=["'](?:[\w -]{0,80} )?"""
    r"""(?:pre|sig|notranslate|command|filename|literal|option|parameter)[ "'])"""
)
_MARKED_ENDS = {name: re.compile(rf"(?=</{name}>)") for name in ("a", "dt", "div", "p", "span")}
_LONE_WORD = re.compile(r"[^\W\d_]+(?=</)")


class Masker:
    def __init__(self) -> None:
        self._awaited: list[re.Pattern[str]] = []  # what must come before more prose, last first
        self._sign = NOTHING
        self._parameters = Parameters()

    def read(self, mask: Mask) -> None:
        self.read_between(mask, 0, len(mask.text))

    def resume(self, mask: Mask, start: int, end: int) -> int:
        """Cover the rest of whatever is open. Returns where the prose goes on."""
        return self._skip(mask, start, start, end)

    def read_between(self, mask: Mask, at: int, end: int) -> None:
        at = self.resume(mask, at, end)
        while match := _MARKUP.search(mask.text, at, end):
            if match["italic"]:  # the kernel takes such a word for a mention
                at = match.end()
                if match["italic"] in self._parameters:
                    mask.cover(*match.span(), OBJECT)
                continue
            name = (match["name"] or "").lower()
            if name:
                self._awaited, self._sign = [_IN_TAG], _SIGNS.get(name, GAP)
                if name in _ENDS and match[0][1] != "/":
                    self._awaited.insert(0, _ENDS[name])
            elif section := match["section"]:
                self._awaited = [_SECTION_ENDS[section]]
                self._sign = NOTHING if section == "<!--" else OBJECT
            else:
                self._sign = " "
            at = self._skip(mask, match.start(), match.end(), end)
            if name and match[0][1] != "/" and not self._awaited:
                at = self._read_content(mask, name, mask.text[match.end() : at], at, end)

    def _read_content(self, mask: Mask, name: str, attributes: str, start: int, end: int) -> int:
        """Hide an element's content if it is code, or the name of what it links to."""
        if name in _MARKED_ENDS and _MARKED_AS_CODE.search(attributes):
            self._awaited, self._sign = [_MARKED_ENDS[name]], OBJECT
            at = self._skip(mask, start, start, end)
            if name == "dt":
                self._parameters.learn(_TAG.sub(" ", mask.text[start:at]))
            return at
        word = _LONE_WORD.match(mask.text, start, end)
        if word and name == "a" and word[0].lower() in attributes.lower():
            mask.cover(*word.span(), OBJECT)
        return start

    def _skip(self, mask: Mask, start: int, at: int, end: int) -> int:
        while self._awaited:
            match = self._awaited[-1].search(mask.text, at, end)
            if not match:
                at = end
                break
            at = match.end()
            if match.lastindex:
                self._awaited.append(_QUOTE_ENDS[match[1]])
                continue
            if self._awaited.pop() is _IN_TAG and mask.text.endswith("/>", 0, at):
                self._awaited.clear()  # <svg/> holds nothing
        mask.cover(start, at, self._sign)
        return at
