import pytest
import spacy
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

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
# Hypothesis also draws constants from whichever of our modules are imported by then, so examples
# would depend on the tests that ran before. It has no setting for this.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session")
def nlp():
    """With default settings, and shared: a test that changes the component makes its own."""
    nlp = spacy.blank("en")
    nlp.add_pipe("noisyspell")
    return nlp


@pytest.fixture(scope="session")
def parts():
    return Parts(bundled_tables())
