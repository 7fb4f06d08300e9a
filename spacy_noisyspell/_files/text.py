"""The one place where bytes become text: compression, encodings and line ends."""

import codecs
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from .._errors import BinaryFileError, NoisyspellError
from .code_pages import has_utf8, is_western, likely_encoding

STANDARD_INPUT = Path("-")
COMPRESSED: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".xz": lzma.open}

_CHUNK = 1 << 16
_MARKS = [  # UTF-32's marks begin with UTF-16's, so they come first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]
LINE_END = re.compile(r"\r\n?|\n")


def count_line_ends(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def plain_suffix(path: Path) -> str:
    """The suffix that tells a file's format, under any that tells its compression."""
    return (path.with_suffix("") if path.suffix in COMPRESSED else path).suffix.lower()


class TextFile:
    """Streams a file or standard input as text, and remembers how it was encoded.

    With no encoding given or marked, the first bytes outside ASCII decide: UTF-8 if they are
    valid as that, or else Windows-1252, for as long as the text looks like that.
    """

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.name = "<stdin>" if path == STANDARD_INPUT else str(path)
        self.encoding = encoding
        self.mark = b""
        self.bytes_read = 0
        self._line = 1
        self._guessed = False

    def error(self, line: int, problem: str) -> NoisyspellError:
        return NoisyspellError(f"{self.name}:{line}: {problem}")

    def lines(self, longest: int | None = None) -> Iterator[str]:
        """Lines with their ends. One longer than `longest` comes in pieces, cut after a space."""
        held: list[str] = []
        n_held = 0
        for text in self._texts():
            lines = io.StringIO(text, newline="").readlines()
            unfinished = lines.pop() if text and text[-1] not in "\r\n" else ""
            if lines:
                lines[0], held, n_held = "".join(held) + lines[0], [], 0
            yield from lines
            held.append(unfinished)
            n_held += len(unfinished)
            if longest and n_held > longest:
                rest = "".join(held)
                cut = rest.rfind(" ") + 1 or len(rest)
                yield rest[:cut]
                held, n_held = [rest[cut:]], len(rest) - cut
        if n_held:
            yield "".join(held)

    def entries(self) -> Iterator[tuple[int, str]]:
        """The number and trimmed text of each line that is not blank."""
        for number, line in enumerate(self.lines(), start=1):
            if entry := line.strip().lstrip("\ufeff"):
                yield number, entry

    def _texts(self) -> Iterator[str]:
        """Decoded chunks, none of which ends between the two halves of a CRLF."""
        carriage = ""
        try:
            with self._open() as stream:
                for text in self._decode(stream):
                    text, carriage = carriage + text, "\r" * text.endswith("\r")
                    text = text[: len(text) - len(carriage)]
                    if "\0" in text:
                        raise self._binary(text[: text.index("\0")])
                    self._line += count_line_ends(text)
                    yield text
        except (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile) as error:
            raise self.error(self._line, "the compressed file is damaged or cut short.") from error
        except OSError as error:
            raise NoisyspellError(f"{self.name}: {error.strerror}. Check the path.") from error
        yield carriage

    def _open(self) -> AbstractContextManager[Any]:
        if self.path == STANDARD_INPUT:
            return nullcontext(sys.stdin.buffer)
        return COMPRESSED.get(self.path.suffix, open)(self.path, "rb")

    def _decode(self, stream: io.BufferedIOBase) -> Iterator[str]:
        data = stream.read1(_CHUNK)
        while 0 < len(data) < 4 and not data.endswith(b"\n") and (more := stream.read1(_CHUNK)):
            data += more
        self._detect(data)
        self.bytes_read, data = len(self.mark), data[len(self.mark) :]
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")()
        while True:
            self.bytes_read += len(data)
            pending = decoder.getstate()[0]
            if self._guessed and not is_western(data):
                raise self._misguessed(data)
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                before = error.object[: error.start].decode(self.encoding or "utf-8", "replace")
                if self._guessed:
                    raise self._misguessed(data) from error
                if self.encoding or not before.isascii():
                    raise self._undecodable(before, error.object) from error
                self.encoding, decoder = "cp1252", codecs.getincrementaldecoder("cp1252")()
                self._guessed = True
                self.bytes_read -= len(pending + data)
                data = pending + data
                continue
            if not self.encoding and not text.isascii():
                self.encoding = "utf-8"
            yield text
            if not data:
                return
            data = stream.read1(_CHUNK)

    def _binary(self, before: str) -> NoisyspellError:
        line = self._line + count_line_ends(before)
        return BinaryFileError(
            f"{self.name}:{line}: this is a binary file, not text. Save it as plain text."
        )

    def _undecodable(self, before: str, data: bytes) -> NoisyspellError:
        encoding = self.encoding or "utf-8"
        if b"\0" in data and not encoding.startswith(("utf-16", "utf-32")):
            return self._binary(before)
        return self.error(
            self._line + count_line_ends(before),
            f"this is not valid {encoding} text: the encoding is another, or mixed. "
            "Save the file as UTF-8, or give its --encoding.",
        )

    def _misguessed(self, data: bytes) -> NoisyspellError:
        before = data.decode("ascii", "replace").partition("\ufffd")[0]
        if b"\0" in data:
            return self._binary(before)
        if has_utf8(data):
            problem = "the encoding is mixed: UTF-8, and bytes that are not. Mend those."
        else:
            guess = likely_encoding(data)
            problem = "the encoding is neither UTF-8 nor Windows-1252"
            problem += f"; perhaps {guess}" if guess else ""
            problem += ". Save the file as UTF-8, or give its --encoding."
        return self.error(self._line + count_line_ends(before), problem)

    def _detect(self, head: bytes) -> None:
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                self.mark, self.encoding = mark, encoding
                return
        if self.encoding:
            return
        # Unmarked UTF-16 in a Latin script has a zero in most code units, on one side only.
        for zeros, others, encoding in (
            (head[1::2], head[::2], "utf-16-le"),
            (head[::2], head[1::2], "utf-16-be"),
        ):
            if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 50:
                self.encoding = encoding
