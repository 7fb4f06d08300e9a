"""A spelling corrector for spaCy: `nlp.add_pipe("noisyspell")`.

The public surface is what docs/api.md lists. Modules that start with an underscore are private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

__all__ = ["corrected_doc"]
__version__ = "0.2.0"


def corrected_doc(doc: "Doc", nlp: "Language") -> "Doc":
    """Run the corrected text of `doc` through `nlp`, less its noisyspell components.

    On the result, `span._.original_offsets` gives a span's characters in the text of `doc`.
    """
    from ._pipeline.corrected import process_corrected

    return process_corrected(doc, nlp)
