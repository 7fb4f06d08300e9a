"""The commands. Exit codes are 0, 1 for findings, and 2 for errors."""

import os
import sys
import warnings
from pathlib import Path
from typing import Any

import click

from .. import __version__
from .._errors import NoisyspellError
from .._files.text import STANDARD_INPUT
from . import options, terminal
from .evaluate import evaluate
from .outputs import Lister, print_text, save_in_place
from .reading import Reading, is_folder, reading_options
from .train import bundle, train, train_network

FINDINGS, ERROR = 1, 2


@click.group(commands=[evaluate, train, train_network, bundle])
@click.version_option(__version__, message="noisyspell %(version)s")
def app() -> None:
    """Correct spelling in context."""


@app.command()
@click.option("--diff", is_flag=True, help="Print a unified diff.")
@click.option("--in-place", is_flag=True, help="Rewrite the files.")
@click.option("--html", is_flag=True, help="Print a page of the corrections.")
@reading_options
def correct(diff: bool, in_place: bool, html: bool, **given: Any) -> None:
    """Print the corrected text of the FILES, or of standard input."""
    reading = Reading(**given)
    if diff + in_place + html > 1:
        raise NoisyspellError("Give only one of --diff, --in-place and --html.")
    if in_place and STANDARD_INPUT in reading.paths:
        raise NoisyspellError("--in-place cannot rewrite standard input. Name a file.")
    if not (diff or in_place or html) and (folder := next(filter(is_folder, reading.paths), None)):
        raise NoisyspellError(f"{folder} is a folder. Give --diff or --in-place, or name files.")
    run, paths = reading.prepare()
    if html:
        from .page import page, print_section

        with page():
            sound = run.over(paths, print_section)
    elif diff:
        from .diff import print_diff

        sound = run.over(paths, print_diff)
    elif in_place:
        sound = run.over(paths, save_in_place, prints=False)
    else:
        sound = run.over(reading.paths, print_text)  # even what the project excludes
    _finish(0 if sound else ERROR)


@app.command()
@click.option("--json", "as_json", is_flag=True, help="Print each finding as JSON.")
@reading_options
def check(as_json: bool, **given: Any) -> None:
    """List errors as file:line:column: typo -> fix, and exit with 1 if there are any.

    It reads the FILES and folders, or standard input.
    """
    (run, paths), lister = Reading(**given).prepare(), Lister(as_json)
    sound = run.over(paths, lister)
    _finish(FINDINGS * bool(lister.count) if sound else ERROR)


@app.command()
@click.argument("word")
@click.option("-n", type=click.IntRange(1, 1000), default=5, help="The most to print.")
@options.words
@options.model
@click.option("--method", default="full", help=options.METHOD_HELP)
def suggest(word: str, n: int, words: tuple[Path, ...], model: Path | None, method: str) -> None:
    """Print alternatives for a lone WORD, best first, with their probabilities."""
    for text, probability in options.make_speller(model, words, method).suggest(word, n):
        terminal.write(f"{terminal.one_line(text)}\t{probability:.3f}\n")
    _finish(0)


def _finish(code: int) -> None:
    sys.stdout.buffer.flush()  # here, where click ends quietly on a closed pipe
    sys.exit(code)


def main() -> None:
    warnings.showwarning = lambda message, *_, **__: terminal.complain(f"warning: {message}")
    try:
        app(prog_name="noisyspell")
    except NoisyspellError as error:
        terminal.complain(error)
        sys.exit(ERROR)
    except OSError as error:
        terminal.complain(f"{error.filename or 'output'}: {error.strerror or error}.")
        os._exit(ERROR)  # flushing a full disk's buffer at exit would only fail again
