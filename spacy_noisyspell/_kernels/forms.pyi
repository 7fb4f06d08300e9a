from enum import IntFlag

from .wordlists import WordLists

class Role(IntFlag):
    WHOLE = 1
    BEGINS = 2
    CONTINUES = 4
    ENDS = 8

def form_value(roles: int, rarity: float) -> int: ...

class Forms:
    def __init__(self, listed: WordLists, n_codes: int) -> None: ...
    def cost(self, typed: bytes) -> float | None: ...
    def begins_compounds(self, typed: bytes) -> bool: ...
    def mends(self, typed: bytes) -> list[bytes]: ...
