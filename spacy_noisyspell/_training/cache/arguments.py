"""Digests of a step's arguments, by content: a step whose inputs come out the same is not rerun."""

import copyreg
import dataclasses
import hashlib
import io
import os
import pickle
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..._model.tables import Tables


def pickler(stream: BinaryIO) -> pickle.Pickler:
    """Takes unfinished tables too, which their own way of pickling would find damaged."""
    made = pickle.Pickler(stream, protocol=4)
    made.dispatch_table = copyreg.dispatch_table | {
        Tables: lambda tables: (Tables, (tables.meta, tables.arrays))
    }
    return made


class Digests:
    """A path stands for its name and its content. Values of the `ignored` types are all alike."""

    def __init__(self, ignored: tuple[type, ...]) -> None:
        self._ignored = ignored
        # By id. Each value is held, so that no other can get its id.
        self._known: dict[int, tuple[Any, bytes]] = {}

    def of(self, value: Any) -> bytes:
        if id(value) not in self._known:
            digest = hashlib.sha256(type(value).__name__.encode())
            for piece in self._pieces(value):
                digest.update(piece)
            self._known[id(value)] = value, digest.digest()
        return self._known[id(value)][1]

    def of_result(self, result: Any) -> list[bytes]:
        return [self.of(value) for value in (result, *_fields(result))]

    def remember(self, result: Any, digests: list[bytes]) -> None:
        """Take what `of_result` gave in an earlier run."""
        for value, digest in zip((result, *_fields(result)), digests, strict=True):
            self._known[id(value)] = value, digest

    def _pieces(self, value: Any) -> Iterator[Any]:
        if isinstance(value, self._ignored):
            return
        if isinstance(value, Path):
            yield from _path_pieces(value)
        elif isinstance(value, np.ndarray):
            yield repr((value.dtype.str, value.shape)).encode()
            yield np.ascontiguousarray(value).data
        elif isinstance(value, Tables):
            yield repr((sorted(value.meta.items()), sorted(value.arrays))).encode()
            yield from (self.of(value.arrays[name]) for name in sorted(value.arrays))
        elif isinstance(value, set):  # its order differs between processes
            yield _pickled(sorted(sorted(x) if isinstance(x, frozenset) else x for x in value))
        elif fields := _fields(value):
            yield from map(self.of, fields)
        else:
            yield _pickled(value)


def _fields(value: Any) -> list[Any]:
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name) for field in dataclasses.fields(value) if field.compare]
    if isinstance(value, tuple) or (isinstance(value, list) and not _is_text(value)):
        return list(value)
    return []


def _is_text(value: Any) -> bool:
    """Long lists of strings, or of pairs of them, are far faster to pickle whole than to walk."""
    return isinstance(value, str) or (isinstance(value, tuple | list) and all(map(_is_text, value)))


def _pickled(value: Any) -> bytes:
    stream = io.BytesIO()
    writer = pickler(stream)
    writer.fast = True  # or equal values would differ by which of their parts are one object
    writer.dump(value)
    return stream.getvalue()


def _path_pieces(path: Path) -> Iterator[bytes]:
    for file in sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]:
        yield os.fsencode(file.relative_to(path.parent)) + b"\0"
        yield _file_digest(file)


def _file_digest(file: Path) -> bytes:
    """A pipe can be read only once, so it matches nothing. The step reports an unreadable file."""
    if file.is_file() and os.access(file, os.R_OK):
        digest = hashlib.sha256()
        with file.open("rb") as stream:
            while block := stream.read(1 << 20):
                digest.update(block)
        return digest.digest()
    return os.urandom(32)
