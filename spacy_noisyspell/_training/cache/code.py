"""A digest of the code that a step runs: its module, and all that this imports from the package.

`Parts` imports every kernel, so it is followed member by member: a step that never mentions
`.engine` does not depend on the engine's kernels.
"""

import ast
import hashlib
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

PACKAGE = Path(__file__).parents[2]

_PARTS = PACKAGE / "_model" / "parts"
_CHECKS = PACKAGE / "_model" / "table_checks"  # imports most kernels, and makes nothing
_LIBRARIES = ("numpy", "scipy", "lightgbm", "spylls", "wordfreq", "codespell", "pocketsphinx")
_CYTHON_IMPORT = re.compile(r"^from (\.+)([\w.]+) c?import", re.MULTILINE)


@cache
def code_digest(module: str) -> bytes:
    digest = hashlib.sha256(repr([sys.version, *map(_version, _LIBRARIES)]).encode())
    for _, code in sorted(code_of(module).items()):
        digest.update(hashlib.sha256(code).digest())
    return digest.digest()


def code_of(module: str) -> dict[str, bytes]:
    """By the name of each module, or member of `Parts`, that `module` builds on."""
    found: dict[str, bytes] = {}
    waiting, mentioned = [PACKAGE.joinpath(*module.split(".")[1:])], set()
    while waiting:
        stem = waiting.pop()
        name = stem.relative_to(PACKAGE).as_posix()
        if stem == _PARTS:
            mentioned.add("__init__")
        elif name not in found and stem != _CHECKS:
            found[name], imported, attributes = _read(stem)
            waiting += imported
            mentioned |= attributes
        while members := [m for m in _members() if m in mentioned and f"Parts.{m}" not in found]:
            for member in members:
                found[f"Parts.{member}"], imported, attributes = _members()[member]
                waiting += imported
                mentioned |= attributes
    return found


Unit = tuple[bytes, list[Path], set[str]]  # code, the modules it imports, the attributes it names


@cache
def _read(stem: Path) -> Unit:
    for source in (stem.with_suffix(".py"), stem / "__init__.py"):
        if source.is_file():
            tree = ast.parse(code := source.read_bytes())
            return code, [module for _, module in _imports(tree, source)], _attributes(tree)
    # A kernel counts as it was compiled: its source may have changed since.
    code = b"".join(file.read_bytes() for file in _existing(stem, *EXTENSION_SUFFIXES))
    if not (sources := _existing(stem, ".pyx", ".pxd")):  # in a wheel, it may use any other
        return code, [file.with_suffix("") for file in (PACKAGE / "_kernels").glob("*.pyi")], set()
    imported = [
        stem.parents[len(dots) - 1].joinpath(*module.split("."))
        for source in sources
        for dots, module in _CYTHON_IMPORT.findall(source.read_text(encoding="utf-8"))
    ]
    return code, imported, set()


@cache
def _members() -> dict[str, Unit]:
    source = _PARTS.with_suffix(".py")
    tree = ast.parse(source.read_bytes())
    origins, members = list(_imports(tree, source)), {}
    for member in ast.walk(tree):
        if isinstance(member, ast.FunctionDef):
            names = {node.id for node in ast.walk(member) if isinstance(node, ast.Name)}
            imported = [module for name, module in origins if name in names]
            members[member.name] = ast.dump(member).encode(), imported, _attributes(member) | names
    return members


def _imports(tree: ast.AST, source: Path) -> Iterator[tuple[str, Path]]:
    """Each name that a relative import binds, with its module's path less the suffix."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            stem = source.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                inner = stem / alias.name
                is_module = _existing(inner, ".py", ".pyi") or (inner / "__init__.py").is_file()
                yield alias.asname or alias.name, inner if is_module else stem


def _attributes(tree: ast.AST) -> set[str]:
    return {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}


def _existing(stem: Path, *suffixes: str) -> list[Path]:
    return [file for suffix in suffixes if (file := Path(f"{stem}{suffix}")).is_file()]


def _version(library: str) -> str | None:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return None
