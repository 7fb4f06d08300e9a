"""Reads training text as documents, sets some aside, and packs the rest into shards."""

import dataclasses
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from ..._errors import NoisyspellError
from ..._files.records import field_texts
from ..._files.text import TextFile, plain_suffix

SHARD_CHARACTERS = 8_000_000
_LONGEST_DOCUMENT = 100_000
_FORMATS = (".txt", ".text", ".rst", ".md", ".jsonl", ".spacy", "")
_NOT_TEXT = ("readme", "license", "licence", "notice")


class Use(Enum):
    COUNT = auto()
    DECIDE = auto()  # errors are planted here, where the n-grams have not seen the answer
    UNSEEN = auto()  # never trained on, so that false alarms can be measured


# Of each file: the percentage of documents, and the most characters.
_SET_ASIDE = {Use.DECIDE: (18, 1_200_000), Use.UNSEEN: (2, 150_000)}


def list_files(paths: Sequence[Path]) -> list[Path]:
    files = []
    for path in paths:
        if not path.exists():
            raise NoisyspellError(f"{path}: there is no such file or folder. Check the path.")
        found = [path] if not path.is_dir() else sorted(filter(_is_text, path.rglob("[!.]*")))
        if not found:
            raise NoisyspellError(
                f"{path}: the folder holds no training text. "
                f"Add files ending in {', '.join(_FORMATS[:-1])}; .gz and .xz may follow."
            )
        files += found
    return files


def short_name(path: Path) -> str:
    return path.name.partition(".")[0]


def has_text(path: Path) -> bool:
    return path.is_file() or any(map(_is_text, path.rglob("[!.]*")))


def _is_text(path: Path) -> bool:
    return (
        path.is_file()
        and plain_suffix(path) in _FORMATS
        and not path.name.lower().startswith(_NOT_TEXT)
        and not path.parent.name.startswith(".")
    )


def read_documents(path: Path, field: str = "text") -> Iterator[str]:
    """A record or Doc each; in plain text, whatever stands between blank lines."""
    file = TextFile(path)
    if plain_suffix(path) == ".spacy":
        texts = _doc_texts(path)
    elif plain_suffix(path) == ".jsonl":
        texts = (text or "" for _, _, text in field_texts(file, file.entries(), field))
    else:
        texts = _blocks(file)
    for text in texts:
        if text := text.strip():
            yield unicodedata.normalize("NFC", text)


def _blocks(file: TextFile) -> Iterator[str]:
    lines: list[str] = []
    size = 0
    for line in file.lines(longest=_LONGEST_DOCUMENT):
        lines.append(line.strip())
        size += len(lines[-1])
        if not lines[-1] or size > _LONGEST_DOCUMENT:
            yield "\n".join(lines)
            lines, size = [], 0
    yield "\n".join(lines)


def _doc_texts(path: Path) -> Iterator[str]:
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    try:
        docs = DocBin().from_disk(path)
    except (ValueError, KeyError, TypeError) as error:
        raise NoisyspellError(f"{path}: not a DocBin. Write it with DocBin.to_disk.") from error
    return (doc.text for doc in docs.get_docs(Vocab()))


@dataclass
class Corpus:
    files: Sequence[Path]
    field: str = "text"
    set_aside: bool = False
    unedited: Sequence[str] = ()  # names of files so full of typos that they teach only phrasing
    # Neither of these changes what is built. The shards are numbered once they have been read.
    scheduler: str | None = dataclasses.field(default=None, compare=False)
    n_shards: int | None = dataclasses.field(default=None, compare=False)

    def edited(self) -> "Corpus":
        files = [path for path in self.files if short_name(path) not in self.unedited]
        return dataclasses.replace(self, files=files, n_shards=None) if self.unedited else self

    def documents(self, use: Use) -> Iterator[str]:
        for path in self.files:
            yield from (text for text, its_use in self._assign(path) if its_use is use)

    def shards(self) -> Iterator[list[str]]:
        shard: list[str] = []
        size, number = 0, 1
        for text in self.documents(Use.COUNT):
            if size >= SHARD_CHARACTERS:
                yield shard
                shard, size, number = [], 0, number + 1
            shard.append(text)
            size += len(text)
        self.n_shards = number
        yield shard

    def _assign(self, path: Path) -> Iterator[tuple[str, Use]]:
        """A hash of its text settles a document's use, so any run sets the same ones aside."""
        taken = dict.fromkeys(_SET_ASIDE, 0)
        empty = True
        for text in read_documents(path, self.field):
            empty, use = False, Use.COUNT
            lot = zlib.crc32(text.encode(errors="replace")) % 100 if self.set_aside else -1
            for purpose, (share, most) in _SET_ASIDE.items():
                if 0 <= lot < share and taken[purpose] < most:
                    taken[purpose] += len(text)
                    use = purpose
                lot -= share
            yield text, use
        if empty:
            raise NoisyspellError(f"{path}:1: the file holds no text. Fill it or remove it.")


def read_set_aside(corpus: Corpus) -> list[str]:
    """The documents for the decision. Finding them takes a pass over the whole text."""
    return list(corpus.edited().documents(Use.DECIDE))
