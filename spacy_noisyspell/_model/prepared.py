"""A text made ready for a method, and the way back from its findings to the text as given."""

import unicodedata

from .casing import apostrophe_style, match_apostrophe
from .findings import Finding, Spans, Suggestion
from .markup import Passage
from .normalized import Normalized
from .replacements import Replacer


class Prepared:
    """`text` has its markup written over and its accents composed. The user's replacements are
    found at once, and spared."""

    def __init__(self, source: str | Passage, spared: Spans, replacer: Replacer | None) -> None:
        self._passage, self._shift = None, 0
        if not isinstance(source, str):
            self._passage, self._shift = source, len(source.before)
            spared = [(start + self._shift, end + self._shift) for start, end in spared]
            source = source.before + source.prose + source.after
        self._normalized = None if is_normalized(source) else Normalized(source)
        if self._normalized:
            source, there = self._normalized.text, self._normalized.from_original
            spared = [(there(start), there(end)) for start, end in spared]
        self._fixed = replacer.find(source, spared) if replacer else []
        self.text = source
        self.spared: Spans = [*spared, *((finding.start, finding.end) for finding in self._fixed)]

    def own(self, findings: list[Finding]) -> list[Finding]:
        """Less those in a passage's margins, which belong to its neighbours."""
        if not self._passage or not (self._passage.before or self._passage.after):
            return findings
        return [finding for finding in findings if self._restored(finding)]

    def restore(self, findings: list[Finding]) -> list[Finding]:
        text = self.text
        if findings and not is_plain(text):
            style = apostrophe_style(text)
            findings = [
                f._replace(suggestions=styled(f.suggestions, text[f.start : f.end], style))
                for f in findings
            ]
        if self._fixed:
            changing = [f for f in self._fixed if f.replacement != text[f.start : f.end]]
            findings = sorted(findings + changing)
        if not (self._normalized or self._passage):
            return findings
        return list(filter(None, map(self._restored, findings)))

    def _restored(self, finding: Finding) -> Finding | None:
        start, end = finding.start, finding.end
        if self._normalized:
            start, end = self._normalized.to_original(start), self._normalized.to_original(end)
        start, end, passage = start - self._shift, end - self._shift, self._passage
        if passage and not (
            start >= 0
            and end <= len(passage.text)
            and passage.allows(start, end, finding.replacement)
        ):
            return None
        return finding._replace(start=start, end=end)


def is_plain(text: str) -> bool:
    """Whether there is nothing to prepare, and no style of apostrophe to follow."""
    return text.isascii() and "`" not in text


def is_normalized(text: str) -> bool:
    return text.isascii() or unicodedata.is_normalized("NFC", text)


def styled(suggestions: list[Suggestion], typed: str, style: str) -> list[Suggestion]:
    return [(match_apostrophe(s, typed, style) if "'" in s else s, p) for s, p in suggestions]
