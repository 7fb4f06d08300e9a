"""A build, from settings to tables."""

from .._model.tables import Tables
from .report import Report
from .settings import Settings
from .steps import context, deciding, links, spelling, words
from .steps.state import Build

STEPS = (
    words.read_words,
    spelling.learn_channel,
    words.settle_lexicon,
    context.model_language,
    context.learn_vectors,
    links.link_words,
    spelling.learn_ranker,
    deciding.learn_decision,
)


def build_tables(settings: Settings, report: Report) -> Tables:
    build = Build(settings, report)
    for step in STEPS:
        step(build)
    return build.tables
