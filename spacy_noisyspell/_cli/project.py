"""A project's own settings: `[tool.noisyspell]` in the nearest pyproject.toml that has it."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .._files.text import STANDARD_INPUT, TextFile

_STRINGS = list[str]
_KINDS = {
    "words": _STRINGS,
    "word-files": _STRINGS,
    "exclude": _STRINGS,
    "model": str,
    "method": str,
    "markup": str,
    "reader": str,
    "encoding": str,
    "threshold": float,
    "real-words": bool,
}
_WANTED = {
    _STRINGS: "a list of strings",
    str: "a string",
    float: "a number from 0 to 1",
    bool: "true or false",
}


@dataclass(frozen=True)
class Project:
    folder: Path = Path()  # that its paths are relative to
    settings: dict[str, Any] = field(default_factory=dict)

    def choose(self, name: str, given: Any, default: Any = None) -> Any:
        """A flag outranks the project's setting."""
        return self.settings.get(name, default) if given is None else given


def find_project(paths: Sequence[Path]) -> Project:
    """Looks up from the folder that holds all the paths, and then from the working folder."""
    named = [path.resolve() for path in paths if path != STANDARD_INPUT]
    starts = [Path.cwd()]
    if len({path.anchor for path in named}) == 1:
        starts.insert(0, Path(os.path.commonpath(named)))
    for folder in (folder for start in starts for folder in (start, *start.parents)):
        if (settings := _read(folder / "pyproject.toml")) is not None:
            return Project(folder, settings)
    return Project()


def _read(path: Path) -> dict[str, Any] | None:
    """A file that does not speak of us may be as broken as it likes."""
    if not (os.access(path, os.R_OK) and path.is_file()):
        return None
    content = path.read_bytes().replace(b"\0", b"")
    if b"noisyspell" not in content or b"[tool" not in content:
        return None
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib
    try:
        table = tomllib.loads("".join(TextFile(path).lines())).get("tool", {}).get("noisyspell")
    except tomllib.TOMLDecodeError as error:
        raise NoisyspellError(f"{path}: this is not valid TOML: {error}. Mend it.") from error
    if table is None:
        return None
    if not isinstance(table, dict):
        raise NoisyspellError(f"{path}: tool.noisyspell must be a table: [tool.noisyspell].")
    settings = {name.replace("_", "-"): value for name, value in table.items()}
    for name, value in settings.items():
        if name not in _KINDS:
            raise NoisyspellError(
                f"{path}: [tool.noisyspell] has no setting {name!r}. Use {', '.join(_KINDS)}."
            )
        if not _is_of_kind(value, _KINDS[name]):
            raise NoisyspellError(
                f"{path}: {name} is {value!r}, but must be {_WANTED[_KINDS[name]]}."
            )
    return settings


def _is_of_kind(value: Any, kind: Any) -> bool:
    if kind is _STRINGS:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    if kind is float:
        return type(value) in (int, float) and 0 <= value <= 1
    return isinstance(value, kind)
