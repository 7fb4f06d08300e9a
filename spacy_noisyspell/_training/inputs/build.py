"""From settings to everything that a build learns from."""

from pathlib import Path
from typing import Any, NamedTuple

from ..._errors import NoisyspellError
from ..._evaluation.datasets import read_labelled
from ..._model.tables import Tables, bundled_tables
from ..._reader import check_reader
from ..cache import Cache
from ..groups import only
from ..network.attach import read_network
from ..report import Report, warn
from ..settings import Settings
from . import english
from .corpus import Corpus, has_text, list_files
from .hunspell import hunspell_files
from .listed_model import ListedModel
from .real_errors import add_real_errors
from .sources import Sources
from .user_files import UserFiles, add_user_files
from .wordfreq import add_frequencies

_LEAST_BYTES_TO_SPARE = 300_000  # a smaller text has none to set aside for the decision


class Inputs(NamedTuple):
    corpus: Corpus
    sources: Sources
    models: list[ListedModel]  # to mix into the n-grams
    base: Tables | None  # to adapt, or to carry over from when English has no corpus
    network: Tables | None
    meta: dict[str, Any]  # the language and the credits


def read_inputs(settings: Settings, cache: Cache, report: Report) -> Inputs:
    if settings.reader:
        check_reader(settings.reader)  # before the work, not after
    rebuilding = settings.mode == "english"
    files = list_files([path for path in settings.text if not rebuilding or has_text(path)])
    plenty = sum(path.stat().st_size for path in files) > _LEAST_BYTES_TO_SPARE
    set_aside = plenty and settings.mode != "adapt"
    corpus = Corpus(files, settings.text_field, set_aside, settings.unedited, settings.scheduler)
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
        settings.errors,
    )
    assets = settings.assets if rebuilding else None
    scowl = _scowl_folder(settings) if rebuilding else None
    language = settings.language or (base.meta["language"] if base else "en")
    listed, withheld = language if settings.wordfreq else None, settings.withheld_pairs
    sources = cache.run(read_sources, user_files, assets, scowl, listed, withheld, report)
    if not (files or sources.models or sources.dictionary or (base and sources != Sources())):
        raise NoisyspellError("There is nothing to train on. Give text, words or an ARPA model.")
    models = [] if carrying_over else sources.models
    meta = _meta(settings.language, sources, base)
    return Inputs(corpus, sources, models, base, _network(settings, base), meta)


def read_sources(
    files: UserFiles,
    assets: Path | None,
    scowl: Path | None,
    wordfreq_language: str | None,
    withheld: list[Path],
    report: Report,
) -> Sources:
    report.say("Reading dictionaries and lists")
    unseen = _misspellings_in(withheld)
    sources = english.gather(assets, scowl, unseen) if assets else Sources()
    add_user_files(sources, files)
    if wordfreq_language:
        add_frequencies(sources, wordfreq_language)
    if files.errors:
        add_real_errors(sources, files.errors)
    sources.withheld = unseen
    return sources


def _scowl_folder(settings: Settings) -> Path | None:
    if settings.scowl and not settings.scowl.exists():
        warn(
            f"SCOWL is not in {settings.scowl}, so rare terms will be known less well. "
            "Install Debian's scowl, or give the folder of its lists."
        )
        return None
    return settings.scowl


def _network(settings: Settings, base: Tables | None) -> Tables | None:
    """A new one if it was trained, or else the one that the tables had."""
    rebuilding = settings.mode == "english"
    if settings.network and (settings.network.exists() or not rebuilding):
        if base and not base.group("revision"):
            raise NoisyspellError(
                "The base tables have no decision that uses a network. Train from scratch."
            )
        return read_network(settings.network)
    earlier = base or (bundled_tables() if rebuilding else None)
    return only(earlier, "network") if earlier and earlier.group("network") else None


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
