"""The recipe of a build. Each step learns from the inputs, or carries over from base tables."""

from .._model.tables import Tables
from .cache import Cache
from .channel.build import learn_channel
from .context.build import model_context
from .decision.build import learn_decision
from .decision.examples import ErrorSources
from .forms.build import collect_forms
from .groups import combined
from .inputs.build import read_inputs
from .lists.build import collect_lists
from .neighbours.build import find_neighbours
from .ngrams.build import NgramSettings, model_ngrams
from .ranker.build import learn_ranker
from .report import Report
from .settings import Settings
from .vetting.build import vet_words
from .words.build import collect_words, weigh_sources


def build_tables(settings: Settings, report: Report) -> Tables:
    cache = Cache(settings.cache, report)
    run, weight, english = cache.run, settings.text_weight, settings.mode == "english"
    corpus, sources, models, base, network, meta = read_inputs(settings, cache, report)
    adapted, inherited = (None, base) if english else (base, None)

    sources, usages = run(weigh_sources, corpus, sources, inherited, cache, report)
    words = run(collect_words, usages, sources, adapted, inherited, weight)
    channel = run(learn_channel, words, sources, adapted, settings.bootstrap_passes, report)
    vetted, typos = run(vet_words, words, sources, channel.tables, inherited, report)

    wanted = NgramSettings(settings.order, settings.max_ngrams, weight, settings.informal)
    ngrams = run(
        model_ngrams, corpus, vetted, channel.sounds, models, sources.informal, base, wanted, report
    )
    tables = combined(Tables(meta, {}), channel.tables, ngrams.tables)

    neighbours = run(find_neighbours, tables, ngrams.vocabulary, sources, adapted, report)
    sets, users_sets = sources.confusion_sets, bool(settings.confusion_sets)
    context = model_context(ngrams, neighbours, sets, users_sets, base, network, cache, report)
    ranker = learn_ranker(ngrams, channel, sources, base, english, cache, report)
    lists = collect_lists(sources, ngrams.vocabulary.alphabet, base, english, cache)
    forms = cache.run(collect_forms, sources, ngrams.vocabulary, typos, adapted)
    tables = combined(tables, context, ranker, lists, forms)

    errors = ErrorSources(ngrams.vocabulary, typos, channel, neighbours, sources)
    calibration, reader = settings.calibration, settings.reader
    decision = learn_decision(
        tables, corpus, errors, base, calibration, english, reader, cache, report
    )
    return combined(tables, decision)
