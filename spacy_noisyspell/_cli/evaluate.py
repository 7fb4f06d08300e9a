"""`noisyspell evaluate`."""

import json
from pathlib import Path

import click

from .._errors import NoisyspellError
from .._methods import METHODS
from . import options, terminal
from .options import METHOD_HELP, PATH


@click.command()
@click.argument("data", nargs=-1, type=PATH)
@click.option("--clean", type=PATH, help="The corrected lines of one noisy file.")
@click.option("--method", multiple=True, help=f"{METHOD_HELP} Or all. May be repeated.")
@click.option("--report", type=PATH, help="A folder for a report with plots.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@options.words
@options.model
@options.threshold
@options.reader
def evaluate(
    data: tuple[Path, ...],
    clean: Path | None,
    method: tuple[str, ...],
    report: Path | None,
    as_json: bool,
    words: tuple[Path, ...],
    model: Path | None,
    threshold: float | None,
    reader: str | None,
) -> None:
    """Score methods on labelled DATA: files, or folders of .jsonl; by default a sample."""
    from tqdm import tqdm

    from .._evaluation import datasets, results, sample, tables

    if clean and len(data) != 1:
        raise NoisyspellError("--clean goes with exactly one file of noisy text.")
    if report:
        from .._evaluation.report import write_report
    names = [
        name for given in method or ["full"] for name in (METHODS if given == "all" else [given])
    ]
    readers = {name: reader if name == "full" or "full" not in names else None for name in names}
    spellers = {n: options.make_speller(model, words, n, reader=readers[n]) for n in names}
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
