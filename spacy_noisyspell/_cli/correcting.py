"""Streams files through the corrector, here or in other processes, and keeps their order."""

import codecs
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from tqdm import tqdm

from .._cluster import map_in_order
from .._errors import NoisyspellError
from .._files.text import COMPRESSED, STANDARD_INPUT, TextFile
from .._model.findings import Finding
from .._model.speller import Speller
from . import terminal
from .passages import PASSAGE_CHARACTERS, Passage, read_prose, read_records

_N_SUGGESTIONS = 5
_SECONDS_BEFORE_BAR = 2

Consumer = Callable[[TextFile, Iterator[Passage]], None]


@dataclass
class _Batch:
    file: TextFile
    passages: list[Passage]
    error: NoisyspellError | None = None  # that ended the file, after these passages


@dataclass
class Run:
    speller: Speller
    threshold: float | None
    field: str | None
    encoding: str | None
    n_process: int
    scheduler: str | None

    def __post_init__(self) -> None:
        try:
            if self.encoding:
                b" ".decode(self.encoding, "ignore")
                self.encoding = codecs.lookup(self.encoding).name
        except LookupError as error:
            raise NoisyspellError(f"--encoding {self.encoding} is no text encoding.") from error

    def over(self, paths: Sequence[Path], consume: Consumer, prints: bool = True) -> bool:
        """Hand each file's corrected passages to `consume`. Returns whether every file was read."""
        files = [TextFile(path, self.encoding) for path in paths]
        interactive = STANDARD_INPUT in paths and sys.stdin.isatty()
        bar = tqdm(
            total=_total_bytes(paths),
            unit="B",
            unit_scale=True,
            delay=_SECONDS_BEFORE_BAR,
            leave=False,
            disable=interactive or (prints and sys.stdout.isatty()) or None,
        )
        sound = True
        with bar:
            for file, batches in groupby(self._corrected(files, interactive), lambda b: b.file):
                try:
                    consume(file, _passages(batches, bar))
                except NoisyspellError as error:
                    bar.clear()
                    terminal.complain(error)
                    sound = False
        return sound

    def _corrected(self, files: Sequence[TextFile], interactive: bool) -> Iterator[_Batch]:
        waiting: deque[_Batch] = deque()

        def jobs() -> Iterator[list[tuple[str, str]]]:
            for file in files:
                for batch in self._batches(file, interactive):
                    waiting.append(batch)
                    yield [(passage.open_fence, passage.text) for passage in batch.passages]

        for results in map_in_order(
            _find,
            (self.speller, self.speller.threshold(self.threshold)),
            jobs(),
            n_process=1 if interactive else self.n_process,
            scheduler=None if interactive else self.scheduler,
        ):
            batch = waiting.popleft()
            for passage, findings in zip(batch.passages, results, strict=True):
                passage.findings = findings
            yield batch

    def _batches(self, file: TextFile, interactive: bool) -> Iterator[_Batch]:
        batch, size = _Batch(file, []), 0
        passages = read_records(file, self.field) if self.field else read_prose(file, interactive)
        try:
            for passage in passages:
                batch.passages.append(passage)
                size += len(passage.as_read())
                if interactive or size > 5 * PASSAGE_CHARACTERS:
                    yield batch
                    batch, size = _Batch(file, []), 0
        except NoisyspellError as error:
            batch.error = error
        yield batch


def _find(tool: tuple[Speller, float], texts: list[tuple[str, str]]) -> list[list[Finding]]:
    speller, threshold = tool
    results = []
    for fence, text in texts:
        lead = fence and f"{fence}\n"
        results.append(
            [
                finding._replace(start=finding.start - len(lead), end=finding.end - len(lead))
                for finding in speller.find(lead + text, (), threshold, _N_SUGGESTIONS)
                if finding.confidence >= threshold
            ]
        )
    return results


def _passages(batches: Iterator[_Batch], bar: tqdm) -> Iterator[Passage]:
    counted = 0
    for batch in batches:
        yield from batch.passages
        sys.stdout.buffer.flush()
        bar.update(batch.file.bytes_read - counted)
        counted = batch.file.bytes_read
        if batch.error:
            raise batch.error


def _total_bytes(paths: Sequence[Path]) -> int | None:
    if all(path.is_file() and path.suffix not in COMPRESSED for path in paths):
        return sum(path.stat().st_size for path in paths)
    return None
