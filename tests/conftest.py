import pytest
import spacy
from hypothesis import HealthCheck, settings

from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import bundled_tables

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def nlp():
    """With default settings, and shared: a test that changes the component makes its own."""
    nlp = spacy.blank("en")
    nlp.add_pipe("noisyspell")
    return nlp


@pytest.fixture(scope="session")
def parts():
    return Parts(bundled_tables())
