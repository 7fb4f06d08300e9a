"""Streams files through the corrector, here or in other processes, and keeps their order."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError, WorkerError
from .._files.text import COMPRESSED, STANDARD_INPUT, TextFile
from .._model.findings import Finding
from .._model.markup import PASSAGE_CHARACTERS, Passage, markup_of
from .._model.speller import Counts, Speller
from .._workers import map_in_order
from . import terminal
from .pieces import Piece, is_table, read_document, read_fields
from .progress import Progress

_N_SUGGESTIONS = 5
_BATCH_CHARACTERS = 100_000

Consumer = Callable[[TextFile, Iterator[Piece]], None]


@dataclass
class _Batch:
    file: TextFile
    pieces: list[Piece]
    error: NoisyspellError | None = None  # that ended the file, after these pieces


@dataclass
class Run:
    speller: Speller
    threshold: float | None = None
    field: str | None = None
    markup: str | None = None  # by each file's suffix, if None
    encoding: str | None = None
    n_process: int = 1
    scheduler: str | None = None

    def over(self, paths: Sequence[Path], consume: Consumer, prints: bool = True) -> bool:
        """Hand each file's corrected pieces to `consume`. Returns whether every file was read."""
        interactive = STANDARD_INPUT in paths and sys.stdin.isatty()
        shown = not interactive and not (prints and sys.stdout.isatty())
        sound = True
        corrected = self._corrected(paths, interactive)
        with Progress(paths, shown) as progress, closing(corrected):
            for file, batches in groupby(corrected, lambda batch: batch.file):
                try:
                    consume(file, _pieces(batches, progress))
                except WorkerError:
                    raise
                except NoisyspellError as error:
                    progress.clear()
                    terminal.complain(error)
                    sound = False
        return sound

    def _corrected(self, paths: Sequence[Path], interactive: bool) -> Generator[_Batch, None, None]:
        """A long document is read twice, so that all of it is evidence for each passage."""
        for is_long, group in groupby(paths, self._is_long_document):
            if not is_long:
                yield from self._find_in(group, None, interactive)
            for path in group if is_long else ():
                yield from self._find_in([path], self._count(path), False)

    def _is_long_document(self, path: Path) -> bool:
        return (
            self.speller.new_counts() is not None
            and self._is_document(TextFile(path))
            and path != STANDARD_INPUT
            and path.is_file()
            and (path.suffix in COMPRESSED or path.stat().st_size > PASSAGE_CHARACTERS)
        )

    def _is_document(self, file: TextFile) -> bool:
        return self.field is None and not is_table(file)

    def _count(self, path: Path) -> Counts:
        counts = self.speller.new_counts()
        assert counts is not None
        batches = self._batches(TextFile(path, self.encoding), False)
        jobs = ([piece.passage for piece in batch.pieces] for batch in batches)
        for counted in self._map(_count, self.speller, jobs):
            counts.update(counted)
        return counts

    def _find_in(self, paths: Iterable[Path], counts: Counts, live: bool) -> Iterator[_Batch]:
        waiting: deque[_Batch] = deque()

        def jobs() -> Iterator[list[Passage | str]]:
            for path in paths:
                for batch in self._batches(TextFile(path, self.encoding), live):
                    waiting.append(batch)
                    yield [piece.passage or piece.text for piece in batch.pieces]

        tool = self.speller, self.speller.threshold(self.threshold), counts
        mapped = map_in_order(_find, tool, jobs()) if live else self._map(_find, tool, jobs())
        for results in mapped:
            batch = waiting.popleft()
            for number, findings in results.items():
                batch.pieces[number].accept(findings)
            yield batch

    def _map(self, function: Callable[[Any, Any], Any], tool: Any, jobs: Iterable) -> Iterator:
        return map_in_order(
            function, tool, jobs, n_process=self.n_process, scheduler=self.scheduler
        )

    def _batches(self, file: TextFile, live: bool) -> Iterator[_Batch]:
        batch, size = _Batch(file, []), 0
        try:
            for piece in self._read(file, live):
                batch.pieces.append(piece)
                size += len(piece.before) + len(piece.text) + len(piece.after)
                if live or size > _BATCH_CHARACTERS // (5 if self.speller.has_reader else 1):
                    yield batch
                    batch, size = _Batch(file, []), 0
        except NoisyspellError as error:
            batch.error = error
        yield batch

    def _read(self, file: TextFile, live: bool) -> Iterator[Piece]:
        if self._is_document(file):
            return read_document(file, self.markup or markup_of(file.path), live)
        return read_fields(file, self.field)


def _count(speller: Speller, passages: list[Passage]) -> Counts:
    counts = speller.new_counts()
    for passage in passages:
        speller.count(passage, counts)
    return counts


def _find(
    tool: tuple[Speller, float, Counts], texts: list[Passage | str]
) -> dict[int, list[Finding]]:
    speller, threshold, counts = tool
    numbers = [number for number, text in enumerate(texts) if text]
    sources = [texts[number] for number in numbers]
    found = speller.find_each(sources, [()] * len(sources), threshold, _N_SUGGESTIONS, counts)
    return {
        number: [finding for finding in findings if finding.confidence >= threshold]
        for number, findings in zip(numbers, found, strict=True)
        if findings
    }


def _pieces(batches: Iterator[_Batch], progress: Progress) -> Iterator[Piece]:
    counted = 0
    for batch in batches:
        yield from batch.pieces
        sys.stdout.buffer.flush()
        progress.advance(batch.file.bytes_read - counted)
        counted = batch.file.bytes_read
        if batch.error:
            raise batch.error
