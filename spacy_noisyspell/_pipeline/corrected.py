"""A Doc of the corrected text."""

from spacy.language import Language
from spacy.tokens import Doc

from . import extensions
from .offsets import SHIFTS


def process_corrected(doc: Doc, nlp: Language) -> Doc:
    extensions.register()  # the Doc may have been loaded with no component in the process
    shifts, grown = [], 0
    for correction in doc._.corrections:
        start, end = correction["start_char"], correction["end_char"]
        length = len(correction["replacement"])
        shifts.append([start + grown, start + grown + length, start, end])
        grown += length - (end - start)
    spellers = [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory == "noisyspell"]
    corrected = nlp(doc._.corrected_text, disable=spellers)
    corrected.user_data[SHIFTS] = shifts
    return corrected
