"""The options that several commands share, and the corrector that they describe."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .._files.lists import read_words
from .._methods import METHODS, resolve_method
from .._model.saved_state import STATE_FILE, SavedState
from .._model.speller import Speller
from .._model.tables import Tables, bundled_tables
from .._model.user_words import UserWords

Files = Annotated[
    list[Path] | None, Argument(help="Files to read; standard input by default.", readable=False)
]
Words = Annotated[
    list[Path] | None,
    Option("--words", help="A file of words to accept and to offer, one a line.", readable=False),
]
Model = Annotated[Path | None, Option(help="A folder of tables, or a saved pipeline.")]
Method = Annotated[str, Option(help=f"One of {', '.join(METHODS)}.")]
Threshold = Annotated[
    float | None, Option(min=0, max=1, help="The least confidence at which a change is made.")
]
RealWords = Annotated[bool, Option(help="Whether a known word may be changed.")]
Field = Annotated[str | None, Option(help="Read JSON Lines, with the text under this key.")]
Encoding = Annotated[str | None, Option(help="The input's encoding, if it cannot be detected.")]
NProcess = Annotated[int, Option(min=1, help="How many processes to use.")]
Scheduler = Annotated[str | None, Option(help="The address of a Dask scheduler to run on.")]


def make_speller(
    model: Path | None, words: list[Path] | None, method: str, real_words: bool = True
) -> Speller:
    make_method = resolve_method(method)
    tables = Tables.open(model) if model else bundled_tables()
    user = UserWords()
    if tables.folder and (tables.folder.parent / STATE_FILE).is_file():
        user = SavedState.from_folder(tables.folder.parent).words
    for path in words or ():
        user = user.accepting(read_words(path))
    return Speller(tables, user, make_method, real_words)
