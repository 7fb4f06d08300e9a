"""The hot loops, in the order that a text passes through them.

`prose` finds the prose in a text, as `glyphs`, by way of `markup` and `lines`.
`scanner` cuts that into tokens on a `lattice`. `proposer` adds edits, drawing on `search`,
`spacing` and `channel`. `decoder` finds the best path under `ngrams`. `evidence` describes each
edit in that context, with `confusion` and `vectors`. `judge` gives it a probability, by a `forest`
and the `network`. `engine` runs them all. `ranker` does the smaller job of ordering a lone word's
alternatives.

Words are byte strings of letter codes (see `_model.alphabet`). Costs are negative natural
logarithms. Kernels only read their arrays, so one set serves many threads.
"""

from importlib.util import find_spec

if find_spec(".engine", __name__) is None:
    raise ImportError(
        "spacy_noisyspell was imported from a source folder whose kernels are not compiled. "
        "Run `pip install -e .` there, or start Python in another folder."
    )
