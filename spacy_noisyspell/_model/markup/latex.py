"""LaTeX: mathematics, verbatim text, comments, the preamble, and commands that set no prose.

Macros can change the grammar itself, so no parser is exact. This one reads a token at a time, and
hides whatever it does not know.
"""

import re
from collections import deque

from ..._kernels import markup as known
from .mask import GAP, NOTHING, OBJECT, PARAGRAPH, Mask

_DEEPEST = 100  # groups that are remembered

_TOKEN = re.compile(
    r"""
    \\(?P<edge>begin|end)\s*\{(?P<environment>[^{}]{1,40})\}
    | \\(?:verb\*?|lstinline)(?P<quote>[^\w\s{\[*])[^\r\n]*?(?:(?P=quote)|(?![^\r\n]))
    | \\(?P<command>[A-Za-z@]+)\*?
    | (?P<comment>(?<![^\r\n])[ \t]*%[^\r\n]*(?:\r\n?|\n)?|%[^\r\n]*)
    | \{\\(?:tt|ttfamily)\b | \\[^\r\n] | \$\$? | `` | '' | [{}~&`]
    """,
    re.VERBOSE,
)
_HIDDEN_ENVIRONMENT = re.compile(
    r"(?:align(?:at|ed)?|flalign|gather|multline|eqnarray|equation|d?math|displaymath|\w*matrix"
    r"|alltt|minted|comment|filecontents|algorithmic|thebibliography|tikzcd|\w*picture"
    r"|\w*(?:verbatim|verb|listing|code|log)\w*|s?(?:in|out)put|schunk)\*?",
    re.IGNORECASE,
)
_PARAGRAPH_END = r"\n[ \t\r]*\n"
_MATH_ENDS = {  # an escaped character is passed over, as group 1
    "$": re.compile(rf"(\\.)|\$|{_PARAGRAPH_END}"),
    "$$": re.compile(rf"(\\.)|\$\$|{_PARAGRAPH_END}"),
    "\\(": re.compile(rf"\\\)|(\\.)|{_PARAGRAPH_END}"),
    "\\[": re.compile(rf"\\\]|(\\.)|{_PARAGRAPH_END}"),
}
_DOCUMENT = re.compile(r"\\begin\s*\{document\}")
_IN_GROUP = re.compile(r"\\[^\r\n]|[{}]")
_OPTIONS = re.compile(r"(?:\[[^\[\]]*\]|#\d)*")
_LEADING_ARGUMENT = re.compile(r"\{[^{}]*\}")

_SYMBOLS = {
    "``": '"',
    "''": '"',
    "`": "'",
    "~": " ",
    "&": PARAGRAPH,
    "\\\\": GAP,
    **dict.fromkeys(["\\ ", "\\,", "\\;", "\\:"], " "),
    **dict.fromkeys(["\\-", "\\/", "\\@", "\\!"], NOTHING),
}
_TEXT_COMMANDS = (
    dict.fromkeys(known.INLINE_COMMANDS, NOTHING)
    | dict.fromkeys([*known.BLOCK_COMMANDS, "frametitle", "thanks", "marginpar"], PARAGRAPH)
    | dict.fromkeys(["href", "textcolor"], NOTHING)
)
_SILENT_COMMANDS = {"label", "index", "noindent", "protect", *known.FONT_SWITCHES}


class Masker:
    def __init__(self) -> None:
        self._awaited: re.Pattern[str] | None = None  # the end of what is being hidden
        self._depth = 0  # of braces, in an argument that is being hidden
        self._sign = OBJECT
        self._closings: deque[str] = deque(maxlen=_DEEPEST)

    def read(self, mask: Mask) -> None:
        text = mask.text
        at = self._skip(text, 0)
        mask.cover(0, at, self._sign)
        while token := _TOKEN.search(text, at):
            at = self._skip(text, self._read_token(text, token))
            mask.cover(token.start(), at, self._sign)

    def _read_token(self, text: str, token: re.Match[str]) -> int:
        """Choose its sign, and what is to be hidden after it. Returns where that starts."""
        self._sign = OBJECT
        if token["command"]:
            return self._read_command(text, token["command"], token.end())
        if token["edge"]:
            self._sign, name = PARAGRAPH, token["environment"]
            if token["edge"] == "begin" and _HIDDEN_ENVIRONMENT.fullmatch(name):
                self._awaited = re.compile(rf"\\end\s*\{{{re.escape(name)}\}}")
            elif token["edge"] == "begin":
                return self._enter_argument(text, token.end())
        elif token["comment"]:
            self._sign = NOTHING
        elif token[0] in _MATH_ENDS:
            self._awaited = _MATH_ENDS[token[0]]
        elif token[0] == "{":
            self._sign = NOTHING
            self._closings.append(NOTHING)
        elif token[0] == "}":
            self._sign = self._closings.pop() if self._closings else GAP
        elif token[0].startswith("{"):
            self._depth = 1
        else:
            self._sign = _SYMBOLS.get(token[0], OBJECT)
        return token.end()

    def _read_command(self, text: str, name: str, at: int) -> int:
        if name in ("documentclass", "documentstyle"):
            self._sign, self._awaited = PARAGRAPH, _DOCUMENT
            return at
        if name in ("item", "par"):
            self._sign = PARAGRAPH
            return _past(_OPTIONS, text, at)
        if name in _TEXT_COMMANDS:
            opening = _past(_OPTIONS, text, at)
            if name in ("href", "textcolor"):
                opening = _past(_LEADING_ARGUMENT, text, opening)
            if text.startswith("{", opening):
                self._sign = _TEXT_COMMANDS[name]
                self._closings.append(self._sign)
                return opening + 1
        if name in _SILENT_COMMANDS:
            self._sign = NOTHING
        return at if name in known.FONT_SWITCHES else self._enter_argument(text, at)

    def _enter_argument(self, text: str, at: int) -> int:
        at = _past(_OPTIONS, text, at)
        self._depth = int(text.startswith("{", at))
        return at + self._depth

    def _skip(self, text: str, at: int) -> int:
        while self._awaited or self._depth:
            match = (self._awaited or _IN_GROUP).search(text, at)
            if not match:
                return len(text)
            at = match.end()
            if self._awaited:
                self._awaited = self._awaited if match.lastindex else None
            else:
                self._depth += (match[0] == "{") - (match[0] == "}")
                if not self._depth:
                    at = self._enter_argument(text, at)
        return at


def _past(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at
