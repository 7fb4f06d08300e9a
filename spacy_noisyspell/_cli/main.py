"""The commands. Exit codes are 0, 1 for findings, and 2 for errors."""

import os
import sys
import warnings
from typing import Annotated

import typer
from typer import Argument, Exit, Option

from .._errors import NoisyspellError
from .._files.text import STANDARD_INPUT
from . import options, terminal
from .correcting import Run
from .diff import print_diff
from .evaluate import evaluate
from .outputs import Lister, print_text, save_in_place
from .page import page, print_section
from .train import train

FINDINGS, ERROR = 1, 2

app = typer.Typer(
    help="Correct spelling in context.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.command()
def correct(
    files: options.Files = None,
    diff: Annotated[bool, Option("--diff", help="Print a unified diff.")] = False,
    in_place: Annotated[bool, Option("--in-place", help="Rewrite the files.")] = False,
    html: Annotated[bool, Option("--html", help="Print a page of the corrections.")] = False,
    field: options.Field = None,
    words: options.Words = None,
    model: options.Model = None,
    method: options.Method = "full",
    threshold: options.Threshold = None,
    real_words: options.RealWords = True,
    encoding: options.Encoding = None,
    n_process: options.NProcess = 1,
    scheduler: options.Scheduler = None,
) -> None:
    """Print the corrected text."""
    paths = files or [STANDARD_INPUT]
    if diff + in_place + html > 1:
        raise NoisyspellError("Give only one of --diff, --in-place and --html.")
    if in_place and STANDARD_INPUT in paths:
        raise NoisyspellError("--in-place cannot rewrite standard input. Name a file.")
    speller = options.make_speller(model, words, method, real_words)
    run = Run(speller, threshold, field, encoding, n_process, scheduler)
    if html:
        with page():
            sound = run.over(paths, print_section)
    elif in_place:
        sound = run.over(paths, save_in_place, prints=False)
    else:
        sound = run.over(paths, print_diff if diff else print_text)
    _finish(0 if sound else ERROR)


@app.command()
def check(
    files: options.Files = None,
    field: options.Field = None,
    words: options.Words = None,
    model: options.Model = None,
    method: options.Method = "full",
    threshold: options.Threshold = None,
    real_words: options.RealWords = True,
    encoding: options.Encoding = None,
    n_process: options.NProcess = 1,
    scheduler: options.Scheduler = None,
) -> None:
    """List errors as file:line:column: typo -> fix, and exit with 1 if there are any."""
    speller, lister = options.make_speller(model, words, method, real_words), Lister()
    run = Run(speller, threshold, field, encoding, n_process, scheduler)
    sound = run.over(files or [STANDARD_INPUT], lister)
    _finish(FINDINGS * bool(lister.count) if sound else ERROR)


@app.command()
def suggest(
    word: Annotated[str, Argument(help="A lone word.")],
    n: Annotated[int, Option("-n", min=1, max=1000, help="The most alternatives to print.")] = 5,
    words: options.Words = None,
    model: options.Model = None,
    method: options.Method = "full",
) -> None:
    """Print alternatives for a word, best first, with their probabilities."""
    for text, probability in options.make_speller(model, words, method).suggest(word, n):
        terminal.write(f"{terminal.one_line(text)}\t{probability:.3f}\n")
    _finish(0)


app.command()(evaluate)
app.command()(train)


def _finish(code: int) -> None:
    sys.stdout.buffer.flush()  # here, where typer ends quietly on a closed pipe
    raise Exit(code)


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
