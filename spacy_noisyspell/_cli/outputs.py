"""The plain things to do with a corrected file: print it, list its errors, or save it."""

import shutil
from collections.abc import Iterator
from io import TextIOWrapper
from tempfile import TemporaryFile

from .._errors import NoisyspellError
from .._files.atomic import replacing
from .._files.text import COMPRESSED, LINE_END, TextFile
from . import terminal
from .passages import Passage


def print_text(file: TextFile, passages: Iterator[Passage]) -> None:
    for passage in passages:
        terminal.write(passage.as_corrected())


class Lister:
    """Prints `file:line:column: typo -> fix`. In JSON Lines, the column is within the text."""

    def __init__(self) -> None:
        self.count = 0

    def __call__(self, file: TextFile, passages: Iterator[Passage]) -> None:
        for passage in passages:
            line, line_start, done = passage.line, 1 - passage.column, 0
            for finding in passage.findings:
                for end in (
                    () if passage.record else LINE_END.finditer(passage.text, done, finding.start)
                ):
                    line, line_start = line + 1, end.end()
                done = finding.start
                place = f"{file.name}:{line}:{finding.start - line_start + 1}"
                typed = passage.text[finding.start : finding.end]
                terminal.write(
                    terminal.one_line(f"{place}: {typed} -> {finding.replacement}") + "\n"
                )
                self.count += 1


def save_in_place(file: TextFile, passages: Iterator[Passage]) -> None:
    """The file changes only once all of it has been read, and only if it has an error."""
    if file.path.suffix in COMPRESSED or (file.path.exists() and not file.path.is_file()):
        raise NoisyspellError(f"{file.name}: --in-place needs a plain file. Redirect the output.")
    # The encoding is not certain until the last byte, so the text waits as UTF-8.
    with TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="") as draft:
        changed = False
        for passage in passages:
            draft.write(passage.as_corrected())
            changed |= bool(passage.findings)
        if not changed:
            return
        draft.seek(0)
        try:
            with replacing(file.path) as stream:
                stream.write(file.mark)
                writer = TextIOWrapper(stream, file.encoding or "utf-8", newline="")
                shutil.copyfileobj(draft, writer)
                writer.detach()
        except UnicodeEncodeError as error:
            raise NoisyspellError(
                f"{file.name}: a correction cannot be written in {file.encoding}, so the file is "
                "unchanged. Save it as UTF-8."
            ) from error
        except OSError as error:
            raise NoisyspellError(
                f"{file.name}: {error.strerror}. The file is unchanged."
            ) from error
