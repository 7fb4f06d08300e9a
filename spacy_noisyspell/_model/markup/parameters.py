"""The names in a manual's latest signatures. In italics, such a name is code and not a word."""

import re

_REMEMBERED = 1000
_NAME = re.compile(r"[^\W\d]\w{0,40}")


class Parameters:
    def __init__(self) -> None:
        self._names: dict[str, None] = {}  # oldest first

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def learn(self, signature: str) -> None:
        for name in _NAME.findall(signature):
            self._names.pop(name, None)
            self._names[name] = None
            if len(self._names) > _REMEMBERED:
                del self._names[next(iter(self._names))]
