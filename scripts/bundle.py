"""Replaces the bundled tables with those of a trained pipeline."""

import sys
from pathlib import Path

from spacy_noisyspell._model.tables import Tables

Tables.open(sys.argv[1]).save(Path(__file__).parent.parent / "spacy_noisyspell" / "tables" / "en")
