"""The user's fixed replacements, which apply to whole words of prose and outrank any method."""

import re
from collections import defaultdict
from collections.abc import Mapping

from .._kernels.lattice import Shape
from .._kernels.lexicon import Flag, Special
from .casing import match_case
from .findings import Finding, Spans
from .parts import Parts
from .user_words import WORD, fold

_HEAD = re.compile(r"\w*")


class Replacer:
    def __init__(self, parts: Parts, replacements: Mapping[str, str]) -> None:
        self._parts = parts
        self._by_head = defaultdict(list)
        for typed in sorted(replacements, key=len, reverse=True):
            self._by_head[_head(typed, 0)].append((typed, replacements[typed]))

    def find(self, text: str, spared: Spans) -> list[Finding]:
        tokens = [token for token in self._parts.scanner.tokens(text) if token[0] < token[1]]
        findings: list[Finding] = []
        for index, (start, _, word, _) in enumerate(tokens):
            if findings and start < findings[-1].end:
                continue
            for typed, meant in self._by_head.get(_head(text, start), ()):
                end = start + len(typed)
                covered = [token for token in tokens[index : index + len(typed)] if token[0] < end]
                if (
                    fold(text[start:end]) == typed
                    and covered[-1][1] <= end
                    and not any(_is_code(text, *token) for token in covered)
                    and not any(s < end and start < e for s, e in spared)
                ):
                    suggestion = match_case(meant, text[start:end]), 1.0
                    findings.append(Finding(start, end, self._kind(word), True, [suggestion]))
                    break
        kept = self._parts.scanner.finder.kept_offsets(text) if findings else set()
        return [finding for finding in findings if finding.start not in kept]

    def _kind(self, word: int) -> str:
        return "realword" if self._parts.flags[word] & Flag.KNOWN else "nonword"


def _head(text: str, start: int) -> str:
    match = _HEAD.match(text, start)
    return match[0].lower() if match else ""


def _is_code(text: str, start: int, end: int, word: int, shape: int) -> bool:
    """A plain word that the scanner set aside for the sign before it: @teh, #teh, /teh."""
    opaque = word == Special.NAME and not shape & Shape.UNLISTED
    return (
        opaque and bool(WORD.fullmatch(text, start, end)) and bool(text[start - 1 : start].strip())
    )
