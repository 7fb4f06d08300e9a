"""Recognises a dictionary's compounds before there are tables."""

from ..._kernels.forms import Forms, form_value
from ..._kernels.wordlists import Listing, WordLists, build_word_lists
from ..._model.alphabet import Alphabet
from ..inputs.sources import Sources


def compounds_of(sources: Sources, alphabet: Alphabet) -> Forms | None:
    """None if the dictionary makes none. All parts are equally rare here."""
    values = {
        codes: form_value(roles, 0)
        for part, roles in sources.compound_parts.items()
        if (codes := alphabet.encode(part))
    }
    return Forms(WordLists(build_word_lists({Listing.FORM: values})), 0) if values else None
