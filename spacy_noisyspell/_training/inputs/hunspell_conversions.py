"""ICONV and OCONV: between the spellings of a text and those inside a Hunspell dictionary.

Hunspell converts each word as it looks it up or suggests it. Tables hold words as they are written,
so the dictionary's forms are converted once, in the other direction.
"""

import re
import unicodedata
from collections.abc import Iterable

Pairs = Iterable[tuple[str, str]]


class Conversion:
    """The longest match wins. `_` at an end of a pattern is the word's edge, elsewhere a space."""

    def __init__(self, pairs: Pairs) -> None:
        # Of two patterns with the same letters, the one tied to more edges comes first.
        rules = sorted(
            ((old, new) for old, new in pairs if old.strip("_")),
            key=lambda rule: (-len(rule[0].strip("_")), -len(rule[0]), rule[0][0] == "_"),
        )
        self._outputs = ["", *(new.replace("_", " ") for _, new in rules)]
        self._pattern = re.compile("|".join(f"{_expression(old)}()" for old, _ in rules) or "(?!)")

    def __call__(self, word: str) -> str:
        return self._pattern.sub(lambda match: self._outputs[match.lastindex or 0], word)


class Spellings:
    def __init__(self, iconv: Pairs, oconv: Pairs) -> None:
        iconv = [(old, new) for old, new in iconv if old != new]
        self._inward, self._outward = Conversion(iconv), Conversion(oconv)
        # Rules that only tidy typography are not undone, or every fi would gain a ligature.
        self._undone = Conversion(
            ("_" * old.startswith("_") + new + "_" * old.endswith("_"), old.strip("_"))
            for old, new in iconv
            if unicodedata.is_normalized("NFKC", old) and "'" not in new
        )

    def suggested(self, form: str) -> str:
        """A form of the dictionary as Hunspell prints it, with the tables' plain apostrophe."""
        return self._outward(form).replace("’", "'")

    def typed(self, form: str) -> str | None:
        """Another spelling that is looked up as this form, if there is one."""
        typed = self._undone(form)
        return typed.replace("’", "'") if typed != form and self._inward(typed) == form else None


def _expression(pattern: str) -> str:
    letters = re.escape(pattern.strip("_").replace("_", " "))
    return r"\A" * pattern.startswith("_") + letters + r"\Z" * pattern.endswith("_")
