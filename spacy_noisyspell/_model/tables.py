"""Tables in memory and on disk: flat arrays under a `meta.json`. docs/tables.md has the format."""

import io
import json
import math
import mmap
import os
import re
import zlib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import NoisyspellError
from .._files.atomic import replacing
from .table_checks import find_fault

FORMAT_VERSION = 2
META = "meta.json"
BUNDLED = Path(__file__).parent.parent / "tables" / "en"

_ARRAY_FILE = re.compile(r"[a-z_]+\.[a-z_]+\.[0-9a-f]{8}\.npy")
_REMEDY = "Restore the tables from a copy, rebuild them, or reinstall the package."

Buffer = bytes | mmap.mmap


class Tables:
    """Read-only arrays named `group.array`, and the facts in `meta` that go with them."""

    def __init__(
        self, meta: Mapping[str, Any], arrays: Mapping[str, np.ndarray], folder: Path | None = None
    ) -> None:
        self.meta = dict(meta)
        self.arrays = dict(arrays)
        self.folder = folder

    def group(self, name: str) -> dict[str, np.ndarray]:
        return {
            key.removeprefix(f"{name}."): array
            for key, array in self.arrays.items()
            if key.startswith(f"{name}.")
        }

    def with_group(self, name: str, arrays: Mapping[str, np.ndarray], **meta: Any) -> "Tables":
        named = {f"{name}.{key}": np.ascontiguousarray(array) for key, array in arrays.items()}
        return Tables(self.meta | meta, self.arrays | named)

    @classmethod
    def open(cls, folder: str | os.PathLike[str]) -> "Tables":
        """Map a folder of tables, or the tables of the saved pipeline in that folder."""
        found = locate_tables(Path(folder))
        if found is None:
            raise NoisyspellError(
                f"There are no tables in {folder}: the folder or its {META} is missing. "
                "Give the folder that `noisyspell train` or `to_disk` wrote."
            )
        return cls._read(lambda name: _map(found / name), f"The tables in {found}", found)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Tables":
        import srsly  # late, since it is a sixth of the command line's start

        try:
            files = dict(srsly.msgpack_loads(data))
        except (ValueError, TypeError) as error:
            raise NoisyspellError(f"The serialised tables are damaged. {_REMEDY}") from error
        return cls._read(files.__getitem__, "The serialised tables")

    def to_bytes(self) -> bytes:
        import srsly

        return srsly.msgpack_dumps(self._files())

    def save(self, folder: Path) -> None:
        """Write the tables; until the last step, the folder holds its old ones whole.

        An array's file is named by its checksum, so new files never overwrite old ones, and
        replacing meta.json switches from one set to the other at once.
        """
        folder.mkdir(parents=True, exist_ok=True)
        files = self._files()
        for name, content in files.items():
            if not (folder / name).is_file() or (folder / name).read_bytes() != content:
                with replacing(folder / name) as stream:
                    stream.write(content)
        for path in folder.iterdir():
            if _ARRAY_FILE.fullmatch(path.name) and path.name not in files:
                try:
                    path.unlink()
                except PermissionError:  # Windows keeps a mapped file; the next save removes it
                    continue

    def __reduce__(self) -> tuple[Any, ...]:
        from multiprocessing.context import get_spawning_popen

        if self.folder == BUNDLED.resolve():
            return bundled_tables, ()
        # A child process can map the same files. Any other pickle has to outlive them.
        if self.folder and get_spawning_popen() is not None and self._still_on_disk():
            return Tables.open, (self.folder,)
        return Tables.from_bytes, (self.to_bytes(),)

    def _still_on_disk(self) -> bool:
        try:
            return self.folder is not None and (
                json.loads((self.folder / META).read_bytes())["checksum"] == self.meta["checksum"]
            )
        except (OSError, ValueError, KeyError):
            return False

    def _files(self) -> dict[str, bytes]:
        """The content of each file, meta.json last."""
        files, listing = {}, {}
        for name, array in sorted(self.arrays.items()):
            stream = io.BytesIO()
            np.save(stream, array, allow_pickle=False)
            content = stream.getvalue()
            listing[name] = {
                "crc32": f"{zlib.crc32(content):08x}",
                "bytes": len(content),
                "dtype": array.dtype.str,
                "shape": list(array.shape),
            }
            files[_file_name(name, listing[name])] = content
        meta = self.meta | {"format_version": FORMAT_VERSION, "arrays": listing}
        meta["checksum"] = _checksum(meta)
        files[META] = (json.dumps(meta, sort_keys=True, indent=1) + "\n").encode()
        return files

    @classmethod
    def _read(
        cls, fetch: Callable[[str], Buffer], subject: str, folder: Path | None = None
    ) -> "Tables":
        def damaged(how: str) -> NoisyspellError:
            return NoisyspellError(f"{subject} are damaged: {how}. {_REMEDY}")

        def read(name: str) -> Buffer:
            try:
                return fetch(name)
            except (FileNotFoundError, KeyError) as error:
                raise damaged(f"{name} is missing") from error
            except OSError as error:
                raise damaged(f"{name} cannot be read ({error.strerror})") from error

        content = read(META)
        try:
            meta = json.loads(bytes(content))
            version = int(meta["format_version"])
        except (ValueError, KeyError, TypeError) as error:
            raise damaged(f"{META} is not a description of tables") from error
        if version > FORMAT_VERSION:
            raise NoisyspellError(
                f"{subject} have format {version}, and this release reads up to {FORMAT_VERSION}. "
                "Upgrade spacy-noisyspell."
            )
        if meta.get("checksum") != _checksum(meta):
            raise damaged(f"{META} was altered")
        arrays = {}
        for name, entry in meta["arrays"].items():
            file = _file_name(name, entry)
            content = read(file)
            if len(content) != entry["bytes"]:
                raise damaged(f"{file} has {len(content)} bytes instead of {entry['bytes']}")
            if f"{zlib.crc32(content):08x}" != entry["crc32"]:
                raise damaged(f"{file} was altered")
            dtype, size = np.dtype(entry["dtype"]), math.prod(entry["shape"])
            header = len(content) - size * dtype.itemsize
            arrays[name] = np.frombuffer(content, dtype, size, header).reshape(entry["shape"])
        if fault := find_fault(meta, arrays):
            raise damaged(fault)
        return cls(meta, arrays, folder)


@cache
def bundled_tables() -> Tables:
    return Tables.open(BUNDLED)


def locate_tables(folder: Path) -> Path | None:
    """The tables in a folder, which may be a saved component or a whole saved pipeline."""
    for pattern in (f"tables/{META}", f"*/tables/{META}", META):
        if found := sorted(folder.glob(pattern)):
            return found[0].parent.resolve()
    return None


def _map(path: Path) -> Buffer:
    with path.open("rb") as stream:
        if path.name == META or not path.stat().st_size:
            return stream.read()
        return mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)


def _file_name(name: str, entry: Mapping[str, Any]) -> str:
    return f"{name}.{entry['crc32']}.npy"


def _checksum(meta: Mapping[str, Any]) -> str:
    """Of the values, not the bytes, so that a checkout may change the line ends."""
    values = {key: value for key, value in meta.items() if key != "checksum"}
    return f"{zlib.crc32(json.dumps(values, sort_keys=True).encode()):08x}"
