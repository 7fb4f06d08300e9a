"""`noisyspell train`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from . import options


def _files(flag: str, meaning: str) -> Any:
    return Option(flag, help=f"{meaning} May be repeated.", readable=False)


def train(
    output: Annotated[Path, Option("--output", "-o", help="The folder to write a pipeline to.")],
    text: Annotated[
        list[Path] | None, Argument(help="Files or folders of text.", readable=False)
    ] = None,
    from_scratch: Annotated[
        bool, Option("--from-scratch", help="Do not start from existing tables.")
    ] = False,
    language: Annotated[str | None, Option(help="The language's code, such as de.")] = None,
    base: Annotated[Path | None, Option(help="Tables to adapt; by default the bundled.")] = None,
    field: Annotated[str | None, Option(help="The key of the text in JSON Lines.")] = None,
    words: Annotated[list[Path] | None, _files("--words", "Words, with or without counts.")] = None,
    hunspell: Annotated[list[Path] | None, _files("--hunspell", "A .dic with its .aff.")] = None,
    arpa: Annotated[list[Path] | None, _files("--arpa", "An ARPA language model.")] = None,
    pairs: Annotated[list[Path] | None, _files("--pairs", "Misspellings with their words.")] = None,
    confusion_sets: Annotated[
        list[Path] | None, _files("--confusion-sets", "Confusable words, a set a line.")
    ] = None,
    never_suggest: Annotated[
        list[Path] | None, _files("--never-suggest", "Words never to offer.")
    ] = None,
    calibration: Annotated[str | None, Option(help="A file of real, labelled errors.")] = None,
    withheld_pairs: Annotated[
        list[str] | None, _files("--withheld-pairs", "A test set, whose errors are not learned.")
    ] = None,
    order: Annotated[int | None, Option(help="Of the n-grams, from 2 to 5.")] = None,
    max_ngrams: Annotated[int | None, Option(help="How many n-grams to keep.")] = None,
    text_weight: Annotated[float | None, Option(help="The text's share, against the base.")] = None,
    bootstrap_passes: Annotated[int | None, Option(help="For a channel with no pairs.")] = None,
    config: Annotated[Path | None, Option(help="A config file with a [tables] section.")] = None,
    cache: Annotated[Path | None, Option(help="A folder to keep slow steps' results in.")] = None,
    scheduler: options.Scheduler = None,
    quiet: Annotated[bool, Option("--quiet", help="Show no progress.")] = False,
) -> None:
    """Adapt the tables to a domain, or build them for a language."""
    from .._training.pipeline import read_config, train_pipeline
    from .._training.report import Report
    from .._training.settings import Settings

    given = {
        "mode": "scratch" if from_scratch else None,
        "language": language,
        "base": base,
        "text": text or None,
        "text_field": field,
        "words": words or None,
        "hunspell": hunspell or None,
        "arpa": arpa or None,
        "pairs": pairs or None,
        "confusion_sets": confusion_sets or None,
        "never_suggest": never_suggest or None,
        "calibration": calibration or None,  # project.yml gives "" for none
        "withheld_pairs": list(filter(None, withheld_pairs or ())) or None,
        "order": order,
        "max_ngrams": max_ngrams,
        "text_weight": text_weight,
        "bootstrap_passes": bootstrap_passes,
        "cache": cache,
        "scheduler": scheduler,
    }
    values = read_config(config) if config else {}
    values |= {name: value for name, value in given.items() if value is not None}
    train_pipeline(Settings.from_values(values), output, Report(quiet))
