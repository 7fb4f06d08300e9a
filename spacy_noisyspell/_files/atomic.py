"""Replaces a file all at once or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content becomes the file, unless the block raises. Links and modes stay."""
    path = path.resolve()
    draft = path.with_name(f".noisyspell-{os.urandom(16).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if path.exists():
                shutil.copymode(path, draft)
                with suppress(AttributeError, PermissionError):  # not Windows, and not everyone
                    os.chown(draft, path.stat().st_uid, path.stat().st_gid)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
