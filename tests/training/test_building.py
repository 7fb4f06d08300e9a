"""Whole builds: a domain, a language, a channel from raw text, and the project's own command."""

import random
import shutil

import pytest
import spacy
from support import CLEAN, NOISY, ROOT, noisyspell, pipeline, python, succeeded, train, write

from spacy_noisyspell._classic.matrices import read_matrices
from spacy_noisyspell._methods import METHODS
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import Tables


def ward_notes(count):
    rng = random.Random(0)
    templates = [
        "The patient was given {drug} for the pain.",
        "We stopped the {drug} after the ileum had healed.",
        "The surgeon found a stricture of the terminal ileum near the bowel.",
        "A fracture of the left ilium was seen in the pelvis.",
        "The nurse checked the stomal site and changed the dressing.",
        "She will receive her {drug} in the morning.",
    ]
    notes = [
        rng.choice(templates).format(drug=rng.choice(["zoliprazine", "mantrexol"]))
        for _ in range(count)
    ]
    return "\n\n".join([*notes, *["She will recieve it.", "The patiennt is well."] * 3])


@pytest.fixture(scope="module")
def adapted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ward")
    text, sets = (
        write(folder / "notes.txt", ward_notes(900)),
        write(folder / "sets.txt", "ileum ilium"),
    )
    result = noisyspell("train", text, "--confusion-sets", sets, "--output", folder / "out")
    assert "Counting n-grams" in result.stderr.decode(), result.stderr.decode()
    succeeded(result)
    return folder / "out"


@pytest.mark.parametrize(
    ("noisy", "clean"),
    [
        ("He was given zoliprazin for the pain.", "He was given zoliprazine for the pain."),
        ("She will recieve it, as the patiennt did.", "She will receive it, as the patient did."),
        (
            "It is in the terminal ilium near the bowel.",
            "It is in the terminal ileum near the bowel.",
        ),
        (NOISY, CLEAN),
    ],
)
def test_adapting_learns_the_domain_but_not_its_typos(adapted, noisy, clean):
    assert spacy.load(adapted)(noisy)._.corrected_text == clean


@pytest.mark.parametrize("method", METHODS)
def test_every_method_works_on_adapted_tables(adapted, method):
    nlp, _ = pipeline(method=method, model=str(adapted))
    assert nlp("Give the mantrexoll now.")._.corrected_text == "Give the mantrexol now."


def test_adapted_tables_keep_the_network_and_the_lists(adapted, parts):
    own = Parts(Tables.open(adapted))
    for name in ("network.weights", "revision.leaves", "lists.slots", "reader.weights"):
        assert (own.tables.arrays[name] == parts.tables.arrays[name]).all()
    rows = [some.tables.arrays["lexicon.rows"][some.id_of("goat")] for some in (own, parts)]
    assert rows[0] == rows[1]


def test_adapting_trains_the_users_confusion_set(adapted):
    assert (
        "ileum ilium"
        in spacy.load(adapted).get_pipe("noisyspell")._loaded().meta["confusion_pairs"]
    )


def invented_language(folder, mistype=lambda word, rng: word):
    """Cyrillic words that tend to follow each other in a fixed way."""
    rng = random.Random(0)
    syllables = [c + v for c in "бдклмнрст" for v in "аоуёи"]
    words = sorted({"".join(rng.choices(syllables, k=rng.randint(3, 4))) for _ in range(400)})
    lines = []
    for _ in range(6000):
        at = rng.randrange(len(words))
        line = [words[at := (3 * at + rng.randint(1, 4)) % len(words)] for _ in range(8)]
        lines.append(" ".join(mistype(word, rng) for word in line).capitalize() + ".")
    return words, lines, write(folder / "text.txt", "\n\n".join(lines))


def slip(word, rng):
    at = rng.randrange(len(word))
    return word[:at] + word[at + 1 :] if rng.random() < 0.01 else word


@pytest.mark.parametrize("order", [2, 5])
def test_from_scratch_in_another_alphabet_and_the_same_bytes_twice(tmp_path, order):
    pytest.importorskip("lightgbm")
    _, lines, text = invented_language(tmp_path, slip)
    for name in ("first", "second"):  # each process hashes strings differently
        succeeded(
            noisyspell(
                "train",
                text,
                "--from-scratch",
                "--language",
                "ru",
                "--order",
                order,
                "-o",
                tmp_path / name,
            )
        )
    first, second = (
        (tmp_path / name / "noisyspell/tables/meta.json").read_bytes()
        for name in ("first", "second")
    )
    assert first == second
    nlp, clean = spacy.load(tmp_path / "first"), invented_language(tmp_path)[1][0]
    noisy = clean[:2] + clean[3:]  # the kind of slip that the text has taught
    assert nlp.lang == "ru" and nlp(noisy)._.corrected_text == clean
    assert nlp("English is another script here.")._.corrections == []


@pytest.mark.parametrize("passes", [1, 4])
def test_bootstrapping_recovers_a_planted_error_pattern(tmp_path, passes):
    def mistype(word, rng):
        return word.replace("ё", "о", 1) if rng.random() < 0.03 else slip(word, rng)

    words, _, text = invented_language(tmp_path, mistype)
    listed = write(tmp_path / "words.txt", "\n".join(words))
    tables = train(
        mode="scratch", language="ru", text=[text], words=[listed], bootstrap_passes=passes
    )
    substitutions = read_matrices(tables)["sub"]
    assert substitutions["о", "ё"] > 0.8 * sum(substitutions.values())
    parts = Parts(tables)
    meant, planted, other = map(parts.alphabet.encode, ("балёка", "балока", "балука"))
    assert parts.channel.cost(meant, planted)[2] < parts.channel.cost(meant, other)[2] - 5


def test_the_project_command_needs_no_corpus(tmp_path):
    if not all(map(spacy.util.is_package, ("codespell", "pocketsphinx", "spylls", "wordfreq"))):
        pytest.skip("the data extra is not installed")
    for name in ("assets", "configs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "spacy_noisyspell").mkdir()
    for name in ("project.yml", "spacy_noisyspell/__main__.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    result = python("-m", "spacy", "project", "run", "train-tables", tmp_path)
    succeeded(result)
    assert "carried over from the bundled tables" in result.stderr.decode()
    assert spacy.load(tmp_path / "output" / "pipeline")(NOISY)._.corrected_text == CLEAN
    groups = {
        name.partition(".")[0] for name in Tables.open(tmp_path / "output" / "pipeline").arrays
    }
    assert {"network", "lists", "reader"} < groups and not groups & {"vectors", "forms"}
