"""Applies a Hunspell dictionary's affixes to a stem, and tells where each form may stand."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from ..._kernels.forms import Role

WHOLE, BEGINS, CONTINUES, ENDS = map(int, (Role.WHOLE, Role.BEGINS, Role.CONTINUES, Role.ENDS))

_CLASS = re.compile(r"\[[^\]]*\]|.")
_EDGE = 3  # letters; words that agree in these have the same few rules to try


class Affixer:
    def __init__(self, aff: Any) -> None:
        self._aff = aff
        self._roles = {
            aff.COMPOUNDBEGIN: BEGINS,
            aff.COMPOUNDMIDDLE: CONTINUES,
            aff.COMPOUNDEND: ENDS,
            aff.COMPOUNDFLAG: BEGINS | CONTINUES | ENDS,
        }
        self._roles.pop(None, None)
        self._suffixes_for = cache(self._possible_suffixes)
        self._prefixes_for = cache(self._possible_prefixes)

    def forms(self, stem: str, flags: set[str]) -> Iterator[tuple[str, int]]:
        """Each with its roles. A forbidden form has none."""
        aff = self._aff
        roles = self._granted(flags) | WHOLE * (aff.ONLYINCOMPOUND not in flags)
        suffixed = [(stem, flags, roles, True)]
        for word, suffix in self._suffixed(stem, flags):
            own = self._after(roles, suffix, WHOLE | ENDS)
            suffixed.append((word, suffix.flags, own, suffix.crossproduct))
            suffixed += [
                (longer, outer.flags, self._after(own, outer, WHOLE | ENDS), outer.crossproduct)
                for longer, outer in self._suffixed(word, suffix.flags)
            ]
        prefix_flags = flags & aff.PFX.keys()
        for word, own_flags, own, takes_prefix in suffixed:
            if aff.FORBIDDENWORD in own_flags or aff.FORBIDDENWORD in flags:
                yield word, 0
                continue
            if own and aff.NEEDAFFIX not in own_flags:
                yield word, own
            for flag in prefix_flags | (own_flags & aff.PFX.keys()) if takes_prefix else ():
                for prefix in self._prefixes_for(flag, word[:_EDGE]):
                    if (
                        (prefix.crossproduct or word == stem)
                        and word.startswith(prefix.strip)
                        and prefix.cond_regexp.search(word)
                        and prefix.flags.isdisjoint((aff.NEEDAFFIX, aff.FORBIDDENWORD))
                        and (left := self._after(own, prefix, WHOLE | BEGINS))
                    ):
                        yield prefix.add + word[len(prefix.strip) :], left

    def _granted(self, flags: set[str]) -> int:
        roles = 0
        for flag in self._roles.keys() & flags:
            roles |= self._roles[flag]
        return roles

    def _after(self, roles: int, affix: Any, outermost: int) -> int:
        """An affix may stand inside a compound only by permit."""
        if not affix.flags:
            return roles & outermost
        roles |= self._granted(affix.flags)
        if self._aff.ONLYINCOMPOUND in affix.flags:
            roles &= ~WHOLE
        if self._aff.COMPOUNDFORBIDFLAG in affix.flags:
            roles &= WHOLE
        return roles if self._aff.COMPOUNDPERMITFLAG in affix.flags else roles & outermost

    def _suffixed(self, word: str, flags: set[str]) -> Iterator[tuple[str, Any]]:
        for flag in flags:
            for suffix in self._suffixes_for(flag, word[-_EDGE:]):
                if word.endswith(suffix.strip) and suffix.cond_regexp.search(word):
                    yield word[: len(word) - len(suffix.strip)] + suffix.add, suffix

    def _possible_suffixes(self, flag: str, end: str) -> list[Any]:
        return [
            suffix
            for suffix in self._aff.SFX.get(flag, ())
            if end.endswith(suffix.strip[-_EDGE:])
            and _admits(_classes(suffix.condition)[::-1], end[::-1])
        ]

    def _possible_prefixes(self, flag: str, start: str) -> list[Any]:
        return [p for p in self._aff.PFX[flag] if _admits(_classes(p.condition), start)]


@cache
def _classes(condition: str) -> list[str]:
    return _CLASS.findall(condition)


def _admits(classes: list[str], letters: str) -> bool:
    return all(
        wanted == "." or (letter in wanted) != wanted.startswith("[^")
        for wanted, letter in zip(classes, letters, strict=False)
    )
