"""`noisyspell train`, and the other commands of a build."""

from pathlib import Path
from typing import Any

import click

from . import options
from .options import PATH


def _files(flag: str, meaning: str) -> Any:
    return click.option(flag, multiple=True, metavar="PATH", help=f"{meaning} May be repeated.")


@click.command()
@click.argument("text", nargs=-1, type=PATH)
@click.option("--output", "-o", type=PATH, required=True, help="The folder to write a pipeline to.")
@click.option("--from-scratch", is_flag=True, help="Do not start from existing tables.")
@click.option("--language", help="The language's code, such as de.")
@click.option("--base", type=PATH, help="Tables to adapt; by default the bundled.")
@click.option("--field", "text_field", help="The key of the text in JSON Lines.")
@_files("--words", "Words, with or without counts.")
@_files("--hunspell", "A .dic with its .aff.")
@click.option("--wordfreq", is_flag=True, help="Add wordfreq's frequencies for the language.")
@_files("--arpa", "An ARPA language model.")
@_files("--pairs", "Misspellings with their words.")
@_files("--errors", "Real errors in context, labelled.")
@_files("--confusion-sets", "Confusable words, a set a line.")
@_files("--never-suggest", "Words never to offer.")
@click.option("--calibration", metavar="PATH", help="Labelled errors to calibrate on.")
@_files("--withheld-pairs", "A test set, whose errors are not learned.")
@click.option("--scowl", metavar="PATH", help="For English: a folder of SCOWL's lists.")
@click.option("--network", metavar="PATH", help="A file that train-network wrote.")
@click.option("--reader", help="A pretrained model, to learn how its score joins the rest.")
@click.option("--order", type=int, help="Of the n-grams, from 2 to 5.")
@click.option("--max-ngrams", type=int, help="How many n-grams to keep.")
@click.option("--text-weight", type=float, help="The text's share, against the base.")
@click.option("--bootstrap-passes", type=int, help="For a channel with no pairs.")
@click.option("--config", type=PATH, help="A config file with a [tables] section.")
@click.option("--cache", type=PATH, help="A folder to keep slow steps' results in.")
@options.scheduler
@options.quiet
def train(output: Path, from_scratch: bool, config: Path | None, quiet: bool, **given: Any) -> None:
    """Adapt the tables to the TEXT files or folders, or build them for a language."""
    from .._training.pipeline import read_config, train_pipeline
    from .._training.report import Report
    from .._training.settings import Settings

    values = read_config(config) if config else {}
    for name, value in (given | {"mode": "scratch" * from_scratch}).items():
        if isinstance(value, tuple):
            value = [item for item in value if item]  # project.yml gives "" for none
        if value or type(value) in (int, float):
            values[name] = value
    train_pipeline(Settings.from_values(values), output, Report(quiet))


@click.command("train-network")
@click.argument("text", nargs=-1, type=PATH, required=True)
@click.option("--output", "-o", type=PATH, required=True, help="The file to write.")
@click.option("--model", type=PATH, help="Tables for the text's language; by default the bundled.")
@click.option("--field", default="text", help="The key of the text in JSON Lines.")
@click.option("--start", help="A network to train further, or a model for its word vectors.")
@click.option("--epochs", type=click.FloatRange(0.001), default=1.0, help="Passes over the text.")
@options.quiet
def train_network(
    text: tuple[Path, ...],
    output: Path,
    model: Path | None,
    field: str,
    start: str | None,
    epochs: float,
    quiet: bool,
) -> None:
    """Train the context network, for `train --network`. An interrupted run resumes."""
    from .._optional import require

    require("torch", "network", "Training the network")
    from .._files.weights import locate_weights
    from .._model.tables import Tables, bundled_tables
    from .._training.inputs.corpus import Corpus, list_files
    from .._training.network import attach, build
    from .._training.report import Report

    tables, report = Tables.open(model) if model else bundled_tables(), Report(quiet)
    # The decision must learn on text that the network has not seen.
    corpus = Corpus(list_files(text), field, set_aside=True)
    weights = locate_weights(start) if start else None
    checkpoints = output.with_name(f"{output.stem}-checkpoints")
    network = build.train_network(corpus, tables, weights, epochs, checkpoints, report)
    attach.save_network(network, output)
    report.say(f"Saved a network to {output}")


@click.command(hidden=True)
@click.argument("pipeline", type=PATH)
@click.argument("folder", type=PATH)
def bundle(pipeline: Path, folder: Path) -> None:
    """For project.yml: copy a pipeline's tables into the package."""
    from .._model.tables import Tables

    Tables.open(pipeline).save(folder)
