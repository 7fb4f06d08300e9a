"""A file's old and new bytes. The encoding is not certain until the last, so the text waits."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO, BinaryIO

from .._errors import NoisyspellError
from .._files.text import TextFile


class Draft:
    def __init__(self, file: TextFile, spool: IO[str]) -> None:
        self._file, self._spool = file, spool
        self.write = spool.write

    def copy_to(self, stream: BinaryIO) -> None:
        """In the file's own encoding, with its byte-order mark."""
        self._spool.seek(0)
        stream.write(self._file.mark)
        writer = TextIOWrapper(stream, self._file.encoding or "utf-8", newline="")
        try:
            copyfileobj(self._spool, writer)
        except UnicodeEncodeError as error:
            raise NoisyspellError(
                f"{self._file.name}: a correction cannot be written in {self._file.encoding}, so "
                "the file is unchanged. Save it as UTF-8."
            ) from error
        finally:
            writer.detach()


@contextmanager
def draft_of(file: TextFile) -> Iterator[Draft]:
    with TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="") as spool:
        yield Draft(file, spool)
