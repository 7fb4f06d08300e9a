"""What a build knows so far."""

import numpy as np

from ..._errors import NoisyspellError
from ..._evaluation.datasets import read_labelled
from ..._model.parts import Parts
from ..._model.tables import Tables, bundled_tables
from .. import (
    english,
)
from ..channel import ChannelModel
from ..corpus import Corpus, has_text, list_files
from ..neighbours import Neighbours
from ..report import Report
from ..respelling import Respeller
from ..settings import Settings
from ..sources import Sources, add_user_files
from ..vocabulary import (
    Vocabulary,
)
from ..word_counts import Usage

_LEAST_BYTES_TO_SPARE = 300_000  # a smaller text has none to set aside for the decision


class Build:
    """Reads the inputs. The steps then fill in the rest, and add to `tables`."""

    usages: dict[str, Usage]
    vocabulary: Vocabulary
    inherited: Vocabulary  # the base's
    doubtful: set[str]
    typos: dict[str, str]
    channel: ChannelModel
    respeller: Respeller
    splits: dict[str, tuple[str, str]]
    neighbours: Neighbours

    def __init__(self, settings: Settings, report: Report) -> None:
        self.settings, self.report = settings, report
        rebuilding = settings.mode == "english"
        texts = [path for path in settings.text if not rebuilding or has_text(path)]
        files = list_files(texts)
        plenty = sum(path.stat().st_size for path in files) > _LEAST_BYTES_TO_SPARE
        self.corpus = Corpus(files, settings.text_field, plenty and settings.mode != "adapt")
        self.base: Parts | None = None
        if settings.mode == "adapt" or (rebuilding and not texts):
            self.base = Parts(Tables.open(settings.base) if settings.base else bundled_tables())
        if rebuilding and not texts:
            report.say(
                "No corpus was found. Word counts, n-grams, word classes, confusion pairs and the "
                "decision need one, so they are carried over from the bundled tables."
            )
        report.say("Reading dictionaries and lists")
        self.sources = Sources()
        if rebuilding and settings.assets:
            self.sources = english.gather(settings.assets, self._withheld())
        add_user_files(self.sources, settings)
        if not (
            texts
            or self.sources.models
            or self.sources.dictionary
            or (self.base and self.sources != Sources())
        ):
            raise NoisyspellError(
                "There is nothing to train on. Give text, words or an ARPA model."
            )
        inherited = self.base.tables.meta if self.base else {"language": "en", "sources": []}
        credits = [*inherited["sources"], *self.sources.credits]
        language = settings.language or inherited["language"]
        if self.base and language != inherited["language"]:
            raise NoisyspellError(
                f"Tables for {inherited['language']!r} cannot be adapted to {language!r}. "
                "Train from scratch."
            )
        self.tables = Tables({"language": language, "sources": sorted(set(credits))}, {})
        self.stream = np.zeros(0, np.int32)

    def _withheld(self) -> set[str]:
        return {
            text[error.start : error.end].lower()
            for path in self.settings.withheld_pairs
            for text, errors, _ in read_labelled(path)
            for error in errors
        }
