"""Expands a Hunspell dictionary into the words that its affixes make. Compounds are not made."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._errors import NoisyspellError
from ..._files.text import TextFile
from ..._optional import require

_DECLARED = re.compile(rb"^SET\s+(?:microsoft-)?(\S+)", re.MULTILINE)


def hunspell_files(path: Path) -> tuple[Path, Path]:
    """The .aff and the .dic, from the name of either."""
    stem = path.with_suffix("") if path.suffix in (".dic", ".aff") else path
    return Path(f"{stem}.aff"), Path(f"{stem}.dic")


def read_hunspell(path: Path) -> tuple[set[str], set[str]]:
    """All the words, and those marked never to suggest. `path` names the .dic or the .aff."""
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
    words, unsuggested, forbidden = set(), set(), set()
    for entry in dic.words:
        if aff.FORBIDDENWORD in entry.flags:
            forbidden.add(entry.stem)
        elif aff.ONLYINCOMPOUND not in entry.flags:
            forms = set(_forms(aff, entry.stem, entry.flags))
            words |= forms
            if aff.NOSUGGEST in entry.flags:
                unsuggested |= forms
    return words - forbidden, unsuggested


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


def _forms(aff: Any, stem: str, flags: set[str]) -> Iterator[str]:
    bound = {aff.NEEDAFFIX, aff.ONLYINCOMPOUND, aff.FORBIDDENWORD}
    suffixed = [(stem, flags, True)]
    for word, suffix in _suffixed(aff, stem, flags):
        suffixed.append((word, suffix.flags, suffix.crossproduct))
        suffixed += [(w, s.flags, s.crossproduct) for w, s in _suffixed(aff, word, suffix.flags)]
    for word, own_flags, takes_prefix in suffixed:
        if bound.isdisjoint(own_flags):
            yield word
        if not takes_prefix or aff.ONLYINCOMPOUND in own_flags:
            continue
        for flag in flags | own_flags:
            for prefix in aff.PFX.get(flag, ()):
                fits = word.startswith(prefix.strip) and prefix.cond_regexp.search(word)
                if (
                    fits
                    and (prefix.crossproduct or word == stem)
                    and bound.isdisjoint(prefix.flags)
                ):
                    yield prefix.add + word[len(prefix.strip) :]


def _suffixed(aff: Any, word: str, flags: set[str]) -> Iterator[tuple[str, Any]]:
    for flag in flags:
        for suffix in aff.SFX.get(flag, ()):
            if word.endswith(suffix.strip) and suffix.cond_regexp.search(word):
                yield word[: len(word) - len(suffix.strip)] + suffix.add, suffix
