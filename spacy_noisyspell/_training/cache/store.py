"""The cache folder: a pickle for each result, followed by its checksum."""

import hashlib
import io
import pickle
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

from ..._errors import NoisyspellError
from ..._files.atomic import replacing
from ..report import Report, TrainingWarning
from .arguments import Digests, pickler
from .code import code_digest

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class _Entry(NamedTuple):
    result: Any
    digests: list[bytes]  # of the result and its fields, which later keys are made of
    warnings: list[Warning | str]


class Cache:
    """With no folder, it only runs the steps."""

    def __init__(self, folder: Path | None, report: Report) -> None:
        self._folder, self._report = folder, report
        self._digests = Digests(ignored=(Cache, Report))
        if folder:
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise _unwritable(folder, error) from error

    def run(
        self, step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        """`step` reads no file that its arguments do not name. Nobody may change the arguments
        or the result afterwards, since their digests are remembered."""
        if not self._folder:
            return step(*args, **kwargs)
        code = code_digest(step.__module__), code_digest(__name__)
        key = self._digests.of((code, args, sorted(kwargs.items())))
        path = self._folder / f"{step.__name__}-{key.hex()[:32]}.pickle"
        if entry := self._read(path):
            self._report.say(f"Reusing {path.name}")
            self._digests.remember(entry.result, entry.digests)
        else:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", TrainingWarning)
                result = step(*args, **kwargs)
            entry = _Entry(result, self._digests.of_result(result), [w.message for w in caught])
            _write(path, entry)
        for message in entry.warnings:
            warnings.warn(message, stacklevel=2)
        return entry.result

    def _read(self, path: Path) -> _Entry | None:
        try:
            content = memoryview(path.read_bytes())
        except OSError:
            return None
        pickled, checksum = content[:-_CHECKSUM_BYTES], content[-_CHECKSUM_BYTES:]
        if hashlib.sha256(pickled).digest() != checksum:
            self._report.say(f"{path} is damaged, and is built again")
            return None
        return pickle.loads(pickled)


def _write(path: Path, entry: _Entry) -> None:
    pickled = io.BytesIO()
    pickler(pickled).dump(entry)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)  # it may be deleted at any time
        with replacing(path) as stream:
            stream.write(pickled.getbuffer())
            stream.write(hashlib.sha256(pickled.getbuffer()).digest())
    except OSError as error:
        raise _unwritable(path.parent, error) from error


def _unwritable(folder: Path, error: OSError) -> NoisyspellError:
    return NoisyspellError(
        f"The cache {folder} cannot be written: {error.strerror}. Choose another folder."
    )
