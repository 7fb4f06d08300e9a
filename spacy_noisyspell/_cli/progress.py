"""A bar for work that turns out to be long. Short work never pays for importing it."""

import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._files.text import COMPRESSED

_SECONDS_BEFORE_BAR = 2


class Progress:
    def __init__(self, paths: Sequence[Path], shown: bool) -> None:
        self._paths, self._shown = paths, shown and sys.stderr.isatty()
        self._began, self._done = time.monotonic(), 0
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def advance(self, n_bytes: int) -> None:
        self._done += n_bytes
        if self._bar is not None:
            self._bar.update(n_bytes)
        elif self._shown and time.monotonic() - self._began > _SECONDS_BEFORE_BAR:
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._total(), initial=self._done, unit="B", unit_scale=True, leave=False
            )

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.clear()

    def _total(self) -> int | None:
        if all(path.is_file() and path.suffix not in COMPRESSED for path in self._paths):
            return sum(path.stat().st_size for path in self._paths)
        return None
