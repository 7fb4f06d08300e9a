"""Plain text. The kernel knows its fences of code, but not those that an earlier passage opened."""

import re

from .mask import PARAGRAPH, Mask

_FENCE = re.compile(r"(?<![^\r\n])[ \t>]*(`{3,}|~{3,})(?![`~])([^`\r\n]*)(?![^\r\n])")


class Masker:
    def __init__(self) -> None:
        self._fence = ""

    def read(self, mask: Mask) -> None:
        text, opened = mask.text, 0
        for match in _FENCE.finditer(text) if "```" in text or "~~~" in text else ():
            if not self._fence:
                self._fence, opened = match[1], match.start()
            elif match[1].startswith(self._fence) and not match[2].strip():
                self._fence = ""
                mask.cover(opened, match.end(), PARAGRAPH)
        if self._fence:
            mask.cover(opened, len(text), PARAGRAPH)
