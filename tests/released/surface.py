"""Describes what programs can rely on in the installed release: `python surface.py > FILE`."""

import dataclasses
import inspect
import json
from importlib import metadata

import spacy
from spacy.tokens import Doc, Span, Token
from spacy.tokens.underscore import Underscore

import spacy_noisyspell
from spacy_noisyspell._cli.main import app
from spacy_noisyspell._training.settings import Settings


def arguments(function):
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def flags(command):
    return {
        name: {"is_flag": getattr(p, "is_flag", False), "multiple": p.multiple or p.nargs < 0}
        for p in command.params
        for name in ([*p.opts, *p.secondary_opts] if p.opts[0][0] == "-" else ["argument"])
    }


def surface():
    nlp = spacy.blank("en")
    speller = nlp.add_pipe("noisyspell")
    extensions = Underscore.doc_extensions, Underscore.span_extensions, Underscore.token_extensions
    entry_points = metadata.distribution("spacy-noisyspell").entry_points
    correction = nlp("We recieved it.")._.corrections[0]
    return {
        "extensions": {
            f"{owner.__name__}.{name}": {"settable": setter is not None}
            for owner, registered in zip((Doc, Span, Token), extensions, strict=True)
            for name, (_, _, _, setter) in registered.items()
        },
        "correction": {key: type(value).__name__ for key, value in correction.items()},
        "settings": dict(nlp.get_pipe_config("noisyspell")),
        "scores": nlp.get_pipe_meta("noisyspell").default_score_weights,
        "functions": {n: arguments(getattr(spacy_noisyspell, n)) for n in spacy_noisyspell.__all__},
        "methods": {
            name: arguments(getattr(speller, name))
            for name in vars(type(speller))
            if not name.startswith("_")
        },
        "registered": {
            f"{point.group} {point.name}": (
                arguments(point.load()) if point.group in ("spacy_misc", "spacy_scorers") else []
            )
            for point in entry_points
        },
        "commands": {
            name: flags(command) for name, command in app.commands.items() if not command.hidden
        },
        "training": {
            field.name: repr(getattr(Settings(), field.name))
            for field in dataclasses.fields(Settings)
        },
    }


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
