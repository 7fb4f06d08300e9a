"""Reads SCOWL's word lists: far wider than a checker's, and graded by how usual a word is."""

from pathlib import Path
from typing import NamedTuple

from ..._errors import NoisyspellError

CREDIT = "SCOWL's word lists, by Kevin Atkinson: SCOWL licence"
CHECKER_SIZE = 60  # up to here, every word belongs in a spelling checker
TERM_SIZE = 80  # and up to here, in an unabridged dictionary

_STANDARD = ("english", "american")
_REGIONAL = ("british", "british_z", "canadian", "australian", "variant_1", "british_variant_1")
_DOUBTFUL = ("variant_2", "british_variant_2")


class WiderWord(NamedTuple):
    size: int  # of the smallest list that has it, from 10 to 95
    only_name: bool
    variant: bool  # another spelling of some word


def read_scowl(folder: Path) -> dict[str, WiderWord]:
    """By lower case, from files named like `british-words.70`."""
    words: dict[str, WiderWord] = {}
    for path in sorted(folder.glob("*-*.[0-9][0-9]")):
        spelling, size = path.name.partition("-")[0], int(path.suffix[1:])
        if spelling not in _STANDARD + _REGIONAL + _DOUBTFUL:
            continue
        size = max(size, TERM_SIZE) if spelling in _DOUBTFUL else size
        for written in _lines(path):
            word = written.lower()
            new = WiderWord(size, word != written, spelling not in _STANDARD)
            # A name's size must not vouch for the same letters in lower case.
            words[word] = min(words.get(word, new), new, key=_precedence)
    if not words:
        raise NoisyspellError(
            f"{folder}: the folder holds no SCOWL lists, such as english-words.70. "
            "Give the folder that Debian's scowl installs, or SCOWL's own `final`."
        )
    return words


def _precedence(word: WiderWord) -> tuple[bool, int, bool]:
    return word.only_name, word.size, word.variant


def _lines(path: Path) -> list[str]:
    content = path.read_bytes()
    try:
        return content.decode().split()
    except UnicodeDecodeError:  # as SCOWL itself ships them
        return content.decode("latin-1").split()
