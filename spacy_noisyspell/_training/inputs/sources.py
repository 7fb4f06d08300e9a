"""Everything a build learns from, other than running text."""

from dataclasses import dataclass, field

from ..._model.labelled import Labelled
from .listed_model import ListedModel
from .scowl import WiderWord

Sounds = tuple[str, ...]


@dataclass
class Sources:
    dictionary: set[str] = field(default_factory=set)  # as written; the rest is in lower case
    compound_parts: dict[str, int] = field(default_factory=dict)  # with their roles
    wider: dict[str, WiderWord] = field(default_factory=dict)  # evidence, not proof
    frequencies: dict[str, float] = field(default_factory=dict)  # evidence, typos and all
    sightings: dict[str, float] = field(default_factory=dict)  # frequencies of mere strings
    foreign: dict[str, dict[str, float]] = field(default_factory=dict)  # frequencies by language
    misspellings: set[str] = field(default_factory=set)  # listed as such
    corrections: dict[str, list[str]] = field(default_factory=dict)  # that list gives for them
    never_suggest: set[str] = field(default_factory=set)  # *stem matches any word that holds it
    informal: set[str] = field(default_factory=set)  # typed on purpose
    variants: set[frozenset[str]] = field(default_factory=set)
    pairs: list[tuple[str, str]] = field(default_factory=list)  # typed, meant
    errors: list[Labelled] = field(default_factory=list)  # real ones
    withheld: set[str] = field(default_factory=set)  # a test set's misspellings
    pronunciations: dict[str, list[Sounds]] = field(default_factory=dict)
    sound_rules: list[tuple[str, str]] = field(default_factory=list)
    spellings: list[str] = field(default_factory=list)  # the lines of assets/spellings.txt
    confusion_sets: list[list[str]] = field(default_factory=list)
    models: list[ListedModel] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)
