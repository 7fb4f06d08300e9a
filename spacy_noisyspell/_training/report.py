"""Tells the user how a build is going."""

import sys
import time
import warnings
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


class TrainingWarning(UserWarning):
    """The build went on, with less than it could have used."""


def warn(message: str) -> None:
    warnings.warn(message, TrainingWarning, stacklevel=2)


class Report:
    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet
        self._began = time.monotonic()

    def say(self, message: str) -> None:
        if not self._quiet:
            minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
            tqdm.write(f"[{minutes}:{seconds:02}] {message}", file=sys.stderr)

    def track(self, items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
        """Announce a step, and at a terminal show a bar as it runs."""
        self.say(label)
        return tqdm(items, total=total, leave=False, disable=self._quiet or None)
