"""Everything a build learns from, other than running text."""

from dataclasses import dataclass, field

from .listed_model import ListedModel

Sounds = tuple[str, ...]


@dataclass
class Sources:
    dictionary: set[str] = field(default_factory=set)  # as written; the rest is in lower case
    frequencies: dict[str, float] = field(default_factory=dict)  # evidence, typos and all
    foreign: dict[str, dict[str, float]] = field(default_factory=dict)  # frequencies by language
    misspellings: set[str] = field(default_factory=set)  # listed as such
    never_suggest: set[str] = field(default_factory=set)  # *stem matches any word that holds it
    informal: set[str] = field(default_factory=set)  # typed on purpose
    variants: set[frozenset[str]] = field(default_factory=set)
    pairs: list[tuple[str, str]] = field(default_factory=list)  # typed, meant
    pronunciations: dict[str, list[Sounds]] = field(default_factory=dict)
    sound_rules: list[tuple[str, str]] = field(default_factory=list)
    spellings: list[str] = field(default_factory=list)  # the lines of assets/spellings.txt
    confusion_sets: list[list[str]] = field(default_factory=list)
    models: list[ListedModel] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)
