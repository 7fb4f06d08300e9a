"""Letters as the one-byte codes that the kernels work on."""

import numpy as np

from .._kernels.lexicon import LONGEST_WORD

APOSTROPHES = "'’‘´`ʼ"
WORD_EDGE = b"\xff"
MOST_LETTERS = 253  # code 0 is any other character, 1 the apostrophe and 255 a word's edge


class _Codes(dict[int, int]):
    def __missing__(self, character: int) -> int:
        return 0


class Alphabet:
    """Small letters, commonest first. A capital shares the code of its small letter."""

    def __init__(self, letters: str) -> None:
        self.letters = letters
        self._codes = _Codes({ord(mark): 1 for mark in APOSTROPHES})
        for code, letter in enumerate(letters, start=2):
            self._codes[ord(letter)] = code
            if len(letter.upper()) == 1:
                self._codes.setdefault(ord(letter.upper()), code)
        self._ascii_codes = bytes(map(self._codes.__getitem__, range(256)))
        self.by_code = "\0'" + letters

    def encode(self, word: str) -> bytes:
        """A word's codes, or nothing if it is too long or has a character outside the alphabet."""
        if word.isascii():  # several times faster
            codes = word.encode().translate(self._ascii_codes)
        else:
            codes = word.translate(self._codes).encode("latin-1")
        return b"" if 0 in codes or len(codes) > LONGEST_WORD else codes

    def decode(self, codes: bytes) -> str:
        return codes.decode("latin-1").translate(self.by_code)

    def code_table(self) -> np.ndarray:
        """The code of each character, indexed by code point."""
        table = np.zeros(max(self._codes) + 1, dtype=np.uint8)
        table[list(self._codes)] = list(self._codes.values())
        return table

    def extended(self, text: str) -> "Alphabet":
        """This alphabet and the new letters of `text`. Existing codes keep their meaning."""
        new = sorted({c for c in text.lower() if c.isalpha() and ord(c) not in self._codes})
        return Alphabet((self.letters + "".join(new))[:MOST_LETTERS])
