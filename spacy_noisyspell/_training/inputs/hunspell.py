"""Expands a Hunspell dictionary into the words that its affixes make, and compounds' parts."""

import codecs
import io
import re
import unicodedata
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..._errors import NoisyspellError
from ..._files.text import TextFile
from ..._optional import require
from .hunspell_affixes import WHOLE, Affixer
from .hunspell_conversions import Spellings

_DECLARED = re.compile(rb"^SET\s+(?:microsoft-)?(\S+)", re.MULTILINE)


class Dictionary(NamedTuple):
    words: set[str]
    unsuggested: set[str]  # those that no entry lets be suggested
    compound_parts: dict[str, int]  # in lower case, with their roles


def hunspell_files(path: Path) -> tuple[Path, Path]:
    """The .aff and the .dic, from the name of either."""
    stem = path.with_suffix("") if path.suffix in (".dic", ".aff") else path
    return Path(f"{stem}.aff"), Path(f"{stem}.dic")


def read_hunspell(path: Path) -> Dictionary:
    """`path` is the .dic or the .aff."""
    readers = require("spylls.hunspell.readers", "train", "Reading Hunspell dictionaries")
    aff_path, dic_path = hunspell_files(path)
    encoding = _declared_encoding(aff_path)
    reader = _reader(readers, aff_path, encoding)
    try:
        aff, context = readers.read_aff(reader)
        reader = _reader(readers, dic_path, encoding)
        dic = readers.read_dic(reader, aff=aff, context=context)
    except NoisyspellError:
        raise
    except (ValueError, LookupError, TypeError, RuntimeError, re.error) as error:
        raise NoisyspellError(
            f"{reader.path}:{reader.line_no}: this is not Hunspell's syntax. Mend the line."
        ) from error
    return _as_written(aff, *_expand(aff, dic))


def _expand(aff: Any, dic: Any) -> tuple[set[str], set[str], dict[str, int]]:
    """The forms of the entries that may be suggested, those of the rest, and compounds' parts."""
    suggested: set[str] = set()
    unsuggested: set[str] = set()
    parts: dict[str, int] = {}
    affixer, forbidden = Affixer(aff), set()
    for entry in dic.words:
        words = unsuggested if aff.NOSUGGEST in entry.flags else suggested
        for form, roles in affixer.forms(entry.stem, entry.flags):
            if not roles:
                forbidden.add(form)
            if roles & WHOLE:
                words.add(form)
            if roles > WHOLE and len(form) >= aff.COMPOUNDMIN and "-" not in form:
                parts[form.lower()] = parts.get(form.lower(), 0) | roles
    suggested -= forbidden
    if parts:  # or a forbidden word could pass as a compound
        parts = dict.fromkeys(map(str.lower, forbidden), 0) | parts
    return suggested, unsuggested - forbidden, parts


def _as_written(
    aff: Any, suggested: set[str], unsuggested: set[str], parts: dict[str, int]
) -> Dictionary:
    spellings = Spellings(*(table.pairs if table else () for table in (aff.ICONV, aff.OCONV)))
    withheld = set(map(spellings.suggested, unsuggested))
    if aff.ICONV:
        withheld.update(filter(None, map(spellings.typed, chain(suggested, unsuggested))))
    words = set(map(spellings.suggested, suggested)) if aff.OCONV else suggested
    for forms in (words, withheld):
        _part_hyphenated(forms)
    withheld -= words
    # Tables have one entry for all of a word's cases. It takes those of a form that is suggested.
    shared = {word.lower() for word in withheld}.intersection(map(str.lower, words))
    withheld = {word for word in withheld if word.lower() not in shared}
    words |= withheld
    parts = {spellings.suggested(part): parts[part] for part in sorted(parts)}
    return Dictionary(words, withheld, parts)


def _part_hyphenated(words: set[str]) -> None:
    """Text is read part by part. A form with a hyphen at its edge is no word alone."""
    hyphenated = [word for word in words if "-" in word]
    words.difference_update(hyphenated)
    words.update(part for word in hyphenated if all(word.split("-")) for part in word.split("-"))


def _declared_encoding(aff_path: Path) -> str | None:
    try:
        declared = _DECLARED.search(aff_path.read_bytes())
        return codecs.lookup(declared[1].decode("latin-1")).name if declared else None
    except OSError as error:
        raise NoisyspellError(
            f"{aff_path}: {error.strerror}. A Hunspell dictionary is a .dic beside its .aff."
        ) from error
    except LookupError as error:
        raise NoisyspellError(f"{aff_path}: its SET line names an unknown encoding.") from error


def _reader(readers: Any, path: Path, encoding: str | None) -> Any:
    """A spylls reader over text that is already decoded."""
    text = unicodedata.normalize("NFC", "".join(TextFile(path, encoding).lines()))
    reader = readers.file_reader.BaseReader(io.StringIO(text, newline=None))
    reader.reset_encoding = lambda _: None
    reader.path = path
    return reader
