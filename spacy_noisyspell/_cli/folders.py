"""Finds the files in a folder that are worth reading."""

import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from .._errors import BinaryFileError, NoisyspellError
from .._files.text import TextFile
from .._model.markup import SUFFIXES

PROSE_SUFFIXES = (".txt", ".text", *SUFFIXES)

_PROSE_NAMES = ("README", "CHANGELOG", "CHANGES", "NEWS", "CONTRIBUTING", "INSTALL", "TODO", "FAQ")
_NOT_PROSE = GitIgnoreSpec.from_lines(
    [".*/", "!.github/", "node_modules/", "*.egg-info/", "CMakeLists.txt", "robots.txt"]
    + ["*requirements*.txt", "constraints*.txt"]
)


class Patterns(NamedTuple):
    """In the syntax of .gitignore, and relative to a folder."""

    folder: Path
    spec: GitIgnoreSpec

    @classmethod
    def of(cls, folder: Path, lines: Iterable[str]) -> "Patterns":
        return cls(folder, GitIgnoreSpec.from_lines(filter(_is_pattern, lines)))

    def verdict(self, path: Path, is_folder: bool = False) -> bool | None:
        """Whether an absolute path is ignored; None if no pattern speaks of it."""
        if not path.is_relative_to(self.folder) or path == self.folder:
            return None
        name = path.relative_to(self.folder).as_posix() + "/" * is_folder
        return self.spec.check_file(name).include


def find_files(folder: Path, suffixes: Collection[str], encoding: str | None) -> Iterator[Path]:
    absolute = folder.resolve()
    for found in _walk(absolute, _inherited(absolute)):
        wanted = found.suffix.lower() in suffixes or (
            ".txt" in suffixes and found.name in _PROSE_NAMES
        )
        if wanted and not _is_binary(found, encoding):
            yield folder / found.relative_to(absolute)


def _walk(folder: Path, ignores: list[Patterns]) -> Iterator[Path]:
    """Links are not followed: they may lead out of the folder, or to a file already read."""
    ignores = ignores + _read_patterns(folder, ".gitignore")
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        raise NoisyspellError(f"{folder}: {error.strerror}. Check the folder.") from error
    for entry in entries:
        path, is_folder = Path(entry.path), entry.is_dir(follow_symlinks=False)
        verdicts = (patterns.verdict(path, is_folder) for patterns in reversed(ignores))
        if next((verdict for verdict in verdicts if verdict is not None), False):
            continue
        if _NOT_PROSE.match_file(entry.name + "/" * is_folder):
            continue
        if is_folder and not (path / "pyvenv.cfg").exists():
            yield from _walk(path, ignores)
        elif entry.is_file(follow_symlinks=False):
            yield path


def _inherited(folder: Path) -> list[Patterns]:
    """From the folders above, as far as the repository's root."""
    line = [folder, *folder.parents]
    root = next((above for above in line if (above / ".git").exists()), None)
    if root is None:
        return []
    ignores = _read_patterns(root, ".git/info/exclude")
    for above in reversed(line[1 : line.index(root) + 1]):
        ignores += _read_patterns(above, ".gitignore")
    # A folder that the user names is read even if it is ignored.
    return [patterns for patterns in ignores if not patterns.verdict(folder, True)]


def _read_patterns(folder: Path, name: str) -> list[Patterns]:
    if not (folder / name).is_file():
        return []
    text = (folder / name).read_text(encoding="utf-8-sig", errors="surrogateescape")
    return [Patterns.of(folder, text.splitlines())]


def _is_pattern(line: str) -> bool:
    """Git passes over a line that is none, and so must we."""
    try:
        GitIgnoreSpec.from_lines([line])
    except ValueError:
        return False
    return True


def _is_binary(path: Path, encoding: str | None) -> bool:
    try:
        next(TextFile(path, encoding).lines(longest=1), None)
    except NoisyspellError as error:  # any other fault is reported when the file is read
        return isinstance(error, BinaryFileError)
    return False
