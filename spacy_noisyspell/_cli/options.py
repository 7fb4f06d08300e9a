"""The options that several commands share, and the corrector that they describe."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from .._files.lists import read_words
from .._methods import METHODS, resolve_method, resolve_reader
from .._model.saved_state import STATE_FILE, SavedState
from .._model.speller import Speller
from .._model.tables import Tables, bundled_tables
from .._model.user_words import UserWords

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(readable=False, path_type=Path)  # our own messages tell what is wrong with one
METHOD_HELP = f"One of {', '.join(METHODS)}."

words = click.option(
    "--words", type=PATH, multiple=True, help="A file of words to accept and to offer, one a line."
)
model = click.option("--model", type=PATH, help="A folder of tables, or a saved pipeline.")
threshold = click.option(
    "--threshold", type=click.FloatRange(0, 1), help="The least confidence for a change."
)
reader = click.option(
    "--reader", help="A second reader of doubtful words: smollm2, or a model's path."
)
scheduler = click.option("--scheduler", help="The address of a Dask scheduler to run on.")
quiet = click.option("--quiet", is_flag=True, help="Show no progress.")


def make_speller(
    model: Path | None,
    word_files: Iterable[Path] | None,
    method: str,
    real_words: bool = True,
    markup: str = "text",
    words: Iterable[str] = (),
    reader: str | None = None,
) -> Speller:
    make_method, reader = resolve_method(method), resolve_reader(reader)
    tables = Tables.open(model) if model else bundled_tables()
    user = UserWords()
    if tables.folder and (tables.folder.parent / STATE_FILE).is_file():
        user = SavedState.from_folder(tables.folder.parent).words
    for path in word_files or ():
        user = user.accepting(read_words(path))
    return Speller(tables, user.accepting(words), make_method, real_words, markup, reader)
