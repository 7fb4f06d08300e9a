"""`noisyspell evaluate`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .._errors import NoisyspellError
from .._methods import METHODS
from . import options, terminal


def evaluate(
    data: Annotated[
        list[Path] | None,
        Argument(help="Labelled files, or folders of .jsonl; by default a sample.", readable=False),
    ] = None,
    clean: Annotated[Path | None, Option(help="The corrected lines of one noisy file.")] = None,
    method: Annotated[
        list[str] | None, Option(help=f"One of {', '.join(METHODS)}, or all. May be repeated.")
    ] = None,
    report: Annotated[Path | None, Option(help="A folder for a report with plots.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the figures as JSON.")] = False,
    words: options.Words = None,
    model: options.Model = None,
    threshold: options.Threshold = None,
) -> None:
    """Score methods on text whose errors are known."""
    from tqdm import tqdm

    from .._evaluation import datasets, results, sample, tables

    if clean and len(data or ()) != 1:
        raise NoisyspellError("--clean goes with exactly one file of noisy text.")
    if report:
        from .._evaluation.report import write_report
    names = [
        name for given in method or ["full"] for name in (METHODS if given == "all" else [given])
    ]
    spellers = {name: options.make_speller(model, words, name) for name in names}
    if data and clean:
        sets = {data[0].stem: datasets.read_parallel(data[0], clean)}
    else:
        sets = datasets.read_sets(data) if data else sample.sample_sets()
    jobs = [(title, name) for title in sets for name in spellers]
    scored = [
        results.run_method(title, sets[title], name, spellers[name], threshold)
        for title, name in tqdm(jobs, leave=False, delay=2, disable=None)
    ]
    if as_json:
        terminal.write(json.dumps([result.figures() for result in scored], indent=1) + "\n")
    else:
        terminal.write(tables.summary(scored))
    if report:
        write_report(report, scored, next(iter(spellers.values())).parts)
