"""Only English has enough pairs to fit a ranker to. Other tables borrow its weights."""

from ..._model.parts import Parts
from ..._model.tables import Tables, bundled_tables
from ..cache import Cache
from ..channel.build import Channel
from ..channel.model import ChannelModel
from ..channel.pairs import RESPELLINGS, draw_respellings, with_pairs
from ..groups import NO_TABLES, only
from ..inputs.real_errors import error_pairs
from ..inputs.sources import Sources
from ..ngrams.build import Ngrams
from ..report import Report
from .fitting import fit_ranker


def learn_ranker(
    ngrams: Ngrams,
    channel: Channel,
    sources: Sources,
    base: Tables | None,
    english: bool,
    cache: Cache,
    report: Report,
) -> Tables:
    if english:
        return cache.run(learn_ranker_weights, ngrams, channel, sources, report)
    return only(base or bundled_tables(), "ranker")


def learn_ranker_weights(
    ngrams: Ngrams, channel: Channel, sources: Sources, report: Report
) -> Tables:
    report.say("Learning to rank lone words")
    pairs, frequencies, vocabulary = sources.pairs, sources.frequencies, ngrams.vocabulary
    # On pairs that the channel has not seen, or the ranker would trust it too much.
    start = ChannelModel(channel.model.sound_keys, by_ear=channel.model.by_ear)
    seen = [pair for k, pair in enumerate(pairs) if k % 4]
    model = with_pairs(start, seen, frequencies, vocabulary.alphabet)
    parts = Parts(ngrams.tables.with_group("channel", model.pack(vocabulary.alphabet)))
    unseen = [(typed, meant, 15 if typed in frequencies else 1) for typed, meant in pairs[::4]]
    respellings = draw_respellings(channel.respeller, vocabulary.entries, RESPELLINGS // 20, seed=1)
    by_ear = [
        (typed, meant, 2) for typed, meant, _ in respellings if typed not in sources.dictionary
    ]
    examples: list[tuple[str, str, float]] = [*unseen, *by_ear]
    examples += _run_together(sources, sum(weight for _, _, weight in examples))
    return NO_TABLES.with_group("ranker", {"weights": fit_ranker(parts, examples)})


def _run_together(sources: Sources, total_weight: float) -> list[tuple[str, str, float]]:
    """Lists of misspellings have hardly any, so real ones are added, at their real share."""
    pairs = [(typed, meant) for typed, meant in error_pairs(sources.errors) if " " not in typed]
    return [(typed, meant, total_weight / len(pairs)) for typed, meant in pairs if " " in meant]
