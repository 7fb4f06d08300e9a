"""From settings to everything that a build learns from."""

from pathlib import Path
from typing import Any, NamedTuple

from ..._errors import NoisyspellError
from ..._evaluation.datasets import read_labelled
from ..._model.tables import Tables, bundled_tables
from ..cache import Cache
from ..report import Report
from ..settings import Settings
from . import english
from .corpus import Corpus, has_text, list_files
from .hunspell import hunspell_files
from .listed_model import ListedModel
from .sources import Sources
from .user_files import UserFiles, add_user_files

_LEAST_BYTES_TO_SPARE = 300_000  # a smaller text has none to set aside for the decision


class Inputs(NamedTuple):
    corpus: Corpus
    sources: Sources
    models: list[ListedModel]  # to mix into the n-grams
    base: Tables | None  # to adapt, or to carry over from when English has no corpus
    meta: dict[str, Any]  # the language and the credits


def read_inputs(settings: Settings, cache: Cache, report: Report) -> Inputs:
    rebuilding = settings.mode == "english"
    files = list_files([path for path in settings.text if not rebuilding or has_text(path)])
    plenty = sum(path.stat().st_size for path in files) > _LEAST_BYTES_TO_SPARE
    set_aside = plenty and settings.mode != "adapt"
    corpus = Corpus(files, settings.text_field, set_aside, settings.scheduler)
    carrying_over, base = rebuilding and not files, None
    if settings.mode == "adapt" or carrying_over:
        base = Tables.open(settings.base) if settings.base else bundled_tables()
    if carrying_over:
        report.say(
            "No corpus was found. Word counts, n-grams, word classes, confusion pairs and the "
            "decision need one, so they are carried over from the bundled tables."
        )
    user_files = UserFiles(
        settings.words,
        list(map(hunspell_files, settings.hunspell)),
        settings.never_suggest,
        settings.pairs,
        settings.confusion_sets,
        settings.arpa,
    )
    assets = settings.assets if rebuilding else None
    sources = cache.run(read_sources, user_files, assets, settings.withheld_pairs, report)
    if not (files or sources.models or sources.dictionary or (base and sources != Sources())):
        raise NoisyspellError("There is nothing to train on. Give text, words or an ARPA model.")
    models = [] if carrying_over else sources.models
    return Inputs(corpus, sources, models, base, _meta(settings.language, sources, base))


def read_sources(
    files: UserFiles, assets: Path | None, withheld: list[Path], report: Report
) -> Sources:
    report.say("Reading dictionaries and lists")
    sources = english.gather(assets, _misspellings_in(withheld)) if assets else Sources()
    add_user_files(sources, files)
    return sources


def _misspellings_in(paths: list[Path]) -> set[str]:
    return {
        text[error.start : error.end].lower()
        for path in paths
        for text, errors, _ in read_labelled(path)
        for error in errors
    }


def _meta(language: str | None, sources: Sources, base: Tables | None) -> dict[str, Any]:
    earlier: dict[str, Any] = base.meta if base else {"language": "en", "sources": []}
    language = language or earlier["language"]
    if base and language != earlier["language"]:
        raise NoisyspellError(
            f"Tables for {earlier['language']!r} cannot be adapted to {language!r}. "
            "Train from scratch."
        )
    return {"language": language, "sources": sorted({*earlier["sources"], *sources.credits})}
