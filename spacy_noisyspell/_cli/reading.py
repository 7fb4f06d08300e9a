"""The one list of options that `correct` and `check` share, and the run that they describe."""

import codecs
from dataclasses import dataclass
from pathlib import Path

import click

from .._errors import NoisyspellError
from .._files import delimited
from .._files.text import STANDARD_INPUT
from .._model.markup import MARKUPS, check_markup
from . import options
from .correcting import Run
from .options import METHOD_HELP, PATH, Command
from .pieces import RECORD_SUFFIXES
from .project import Project, find_project

_OPTIONS = [
    click.argument("files", nargs=-1, type=PATH),
    click.option("--field", help="The text's key in JSON Lines, or its column in CSV or TSV."),
    click.option("--markup", help=f"One of {', '.join(MARKUPS)}; by default, by the suffix."),
    options.words,
    options.model,
    click.option("--method", help=METHOD_HELP),
    options.reader,
    options.threshold,
    click.option(
        "--real-words/--no-real-words", default=None, help="Whether a known word may be changed."
    ),
    click.option("--encoding", help="The input's encoding, if it cannot be detected."),
    click.option("--n-process", type=click.IntRange(1), default=1, help="How many processes."),
    options.scheduler,
]


def reading_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@dataclass
class Reading:
    """The values of those options. None is a flag that was not given."""

    files: tuple[Path, ...]
    field: str | None
    markup: str | None
    words: tuple[Path, ...]
    model: Path | None
    method: str | None
    reader: str | None
    threshold: float | None
    real_words: bool | None
    encoding: str | None
    n_process: int
    scheduler: str | None

    @property
    def paths(self) -> list[Path]:
        return list(self.files) or [STANDARD_INPUT]

    def prepare(self) -> tuple[Run, list[Path]]:
        """The run, with the project's settings where no flag is given, and the files to read."""
        project = find_project(self.paths)
        markup, encoding = project.choose("markup", self.markup), self._encoding(project)
        model = project.settings.get("model")
        word_files = [project.folder / name for name in project.settings.get("word-files", ())]
        speller = options.make_speller(
            self.model or (model and project.folder / model),
            [*word_files, *self.words],
            project.choose("method", self.method, "full"),
            project.choose("real-words", self.real_words, True),
            check_markup("text" if markup is None else markup),
            project.settings.get("words", ()),
            project.choose("reader", self.reader),
        )
        threshold = project.choose("threshold", self.threshold)
        run = Run(speller, threshold, self.field, markup, encoding, self.n_process, self.scheduler)
        return run, self._expanded(project, encoding)

    def _encoding(self, project: Project) -> str | None:
        if not (encoding := project.choose("encoding", self.encoding)):
            return None
        try:
            b" ".decode(encoding, "ignore")
        except LookupError as error:
            raise NoisyspellError(f"--encoding {encoding} is no text encoding.") from error
        return codecs.lookup(encoding).name

    def _expanded(self, project: Project, encoding: str | None) -> list[Path]:
        excluded = project.settings.get("exclude", ())
        if not excluded and not any(map(is_folder, self.paths)):
            return self.paths
        from .folders import PROSE_SUFFIXES, Patterns, find_files

        suffixes = (*RECORD_SUFFIXES[:2], *delimited.SUFFIXES) if self.field else PROSE_SUFFIXES
        patterns, found = Patterns.of(project.folder, excluded), list[Path]()
        for path in self.paths:
            found += find_files(path, suffixes, encoding) if is_folder(path) else [path]
        return [path for path in dict.fromkeys(found) if not patterns.verdict(path.resolve())]


def is_folder(path: Path) -> bool:
    return path != STANDARD_INPUT and path.is_dir()
