"""The data files of installed packages, found without running any of their code."""

import re
import zlib
from importlib import metadata
from pathlib import Path

from .._errors import NoisyspellError


def package_file(package: str, relative: str) -> Path:
    """The file, if the package is at the version that the `data` extra pins."""
    pins = " ".join(metadata.requires("spacy-noisyspell") or [])
    pinned = re.search(rf"\b{package}==([\w.]+)", pins)
    try:
        installed = metadata.distribution(package)
    except metadata.PackageNotFoundError:
        installed = None
    if not installed or (pinned and installed.version != pinned[1]):
        raise NoisyspellError(
            f"This needs {pinned[0] if pinned else package}. In a clone, run "
            '`spacy project run install-data`, or pip install ".[data]".'
        )
    return Path(str(installed.locate_file(relative)))


def codespell_entries(name: str = "dictionary") -> dict[str, list[str]]:
    """Each misspelling's corrections. codespell's code is GPL, so only its data is read."""
    path = package_file("codespell", f"codespell_lib/data/{name}.txt")
    entries = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        typed, _, meant = line.partition("->")
        # After the last comma comes nothing, or a remark.
        entries[typed] = [word.strip().lower() for word in meant.rsplit(",", 1)[0].split(",")]
    return entries


def is_held_out(misspelling: str) -> bool:
    """One of codespell's pairs in twenty is never trained on, so that it can be evaluated on."""
    return zlib.crc32(misspelling.encode()) % 20 == 0
