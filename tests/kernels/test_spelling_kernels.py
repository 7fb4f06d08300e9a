"""Lexicon, distance, channel, sound keys, search and splitting, each against its oracle."""

import oracles
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from spacy_noisyspell._kernels.channel import ABSENT_RULE, UNSEEN_COST, Channel, align, build_rules
from spacy_noisyspell._kernels.index import SoundKeys
from spacy_noisyspell._kernels.lexicon import LONGEST_WORD, STEPS_PER_NAT
from spacy_noisyspell._kernels.search import distance
from spacy_noisyspell._model.alphabet import MOST_LETTERS, Alphabet
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import Tables
from spacy_noisyspell._training.channel.model import ChannelModel, pack_sound_rules
from spacy_noisyspell._training.words.vocabulary import KNOWN, SUGGEST, Entry, Vocabulary

ABC = Alphabet("abcdefghijklmnopqrstuvwxyz")
LARGEST = Alphabet("".join(map(chr, range(0x4E00, 0x4E00 + MOST_LETTERS))))


def words(letters="abc", shortest=1):
    return st.one_of(
        st.text(letters, min_size=shortest, max_size=7),
        st.text(letters, min_size=LONGEST_WORD - 3, max_size=LONGEST_WORD),
    )


def toy(listed, alphabet=ABC, sound_rules=()):
    entries = {word: Entry(0.01, KNOWN | SUGGEST) for word in listed}
    channel = ChannelModel(pack_sound_rules(sound_rules, alphabet)).pack(alphabet)
    return Parts(Vocabulary(alphabet, entries).pack(Tables({}, {}).with_group("channel", channel)))


@given(st.sets(words(), min_size=1, max_size=60), words())
def test_lexicon_finds_its_words_and_no_others(listed, other):
    parts = toy(listed)
    assert {parts.spelling(parts.id_of(word)) for word in listed} == listed
    assert (parts.id_of(other) >= 0) == (other in listed)


@given(words(shortest=0), words(shortest=0))
@example("ab" * 20, "ba" * 20)
def test_distance(a, b):
    assert distance(a.encode(), b.encode()) == oracles.edit_distance(a, b)


def test_kernels_refuse_a_word_over_their_limit(parts):
    too_long = b"\2" * (LONGEST_WORD + 1)
    for call in (distance, align, parts.channel.cost):
        with pytest.raises(ValueError, match="at most 40"):
            call(too_long, b"\2")


pieces = st.lists(st.sampled_from(b"abc\xff"), max_size=3).map(bytes)
rule_sets = st.dictionaries(
    st.tuples(pieces, pieces).filter(lambda rule: rule[0] != rule[1]),
    st.integers(0, 80),
    max_size=80,
)


@given(words(), words(), rule_sets)
@example("a" * 40, "b" * 40, {(b"aaa", b"bbb"): 3})
@example("a" * 40, "a", {(b"aa", b""): 3})
def test_channel(meant, typed, rules):
    meant, typed = meant.encode(), typed.encode()
    if meant == typed:
        return
    table = build_rules({rule: (cost, ABSENT_RULE) for rule, cost in rules.items()})
    slip, sound, blend = Channel({"rules": table}).cost(meant, typed)
    costs = {rule: cost / STEPS_PER_NAT for rule, cost in rules.items()}
    assert slip == oracles.channel_cost(meant, typed, costs, UNSEEN_COST)
    assert sound == oracles.channel_cost(meant, typed, {}, UNSEEN_COST)
    assert min(slip, sound) - 1e-3 <= blend <= max(slip, sound) + 1e-3


@given(words(), words())
def test_alignment_is_a_shortest_one(meant, typed):
    steps = align(meant.encode(), typed.encode())
    assert b"".join(a for a, _ in steps).strip(oracles.EDGE).decode() == meant
    assert b"".join(b for _, b in steps).strip(oracles.EDGE).decode() == typed
    assert sum(a != b for a, b in steps) == oracles.edit_distance(meant, typed, swaps=False)


SOUNDS = {"^a": "a", "a": "", "ab": "c", "abc": "", "c$": "b", "bb": "abc", "^cc": "x"}


@given(words())
@example("b" * 40)
def test_sound_key(word):
    keys = SoundKeys(pack_sound_rules(SOUNDS.items(), ABC))
    assert ABC.decode(keys.key_of(ABC.encode(word))) == oracles.sound_key(word, SOUNDS)[:48]


@pytest.mark.parametrize(
    ("alphabet", "letters"), [(ABC, "abcxz"), (LARGEST, LARGEST.letters[:2] + LARGEST.letters[-2:])]
)
@given(data=st.data(), edits=st.integers(1, 3))
def test_search_finds_every_word_within_the_distance(alphabet, letters, data, edits):
    stem = data.draw(st.sampled_from(["", letters[0] * (LONGEST_WORD - 6)]))
    ends = st.text(letters, min_size=1, max_size=6).map(stem.__add__)
    listed, typed = data.draw(st.sets(ends, min_size=1, max_size=80)), data.draw(ends)
    parts = toy(listed, alphabet)
    matches = parts.searcher.matches(alphabet.encode(typed), edits, by_sound=False)
    expected = [(word, oracles.edit_distance(word, typed)) for word in sorted(listed)]
    assert sorted((parts.spelling(word), d) for word, d, _ in matches) == [
        (word, d) for word, d in expected if 0 < d <= edits
    ]


@given(st.sets(words(), min_size=1, max_size=40), st.lists(words(), max_size=5))
def test_a_batch_of_searches_finds_what_each_would(listed, typed):
    searcher, spellings = toy(listed).searcher, list(map(ABC.encode, typed))
    found = searcher.matches_each(spellings, [1e6] * len(typed), 2, False, -1, 1e6)
    assert list(map(sorted, found)) == [sorted(searcher.matches(s, 2, False)) for s in spellings]


def test_search_finds_a_sound_alike_beyond_three_edits():
    parts = toy(["photograph"], sound_rules=[("ph", "f"), ("o", ""), ("a", ""), ("u", "")])
    typed = ABC.encode("fotograf")
    assert parts.searcher.matches(typed, 3, by_sound=False) == []
    assert [d for _, d, _ in parts.searcher.matches(typed, 3)] == [4]


def segmentations(text, listed, most):
    if not text:
        yield []
    for cut in range(1, len(text) + 1) if most else ():
        if text[:cut] in listed:
            yield from ([text[:cut], *rest] for rest in segmentations(text[cut:], listed, most - 1))


@given(st.sets(st.text("ab", min_size=1, max_size=9), min_size=1, max_size=30), words("ab"))
@example({"a" * 8}, "a" * 40)
def test_splitter_gives_every_pair_and_the_likeliest_longer_reading(listed, text):
    parts = toy(listed)
    found = [
        list(map(parts.spelling, ids))
        for ids, _ in parts.splitter.readings(ABC.encode(text), False)
    ]
    possible = [reading for reading in segmentations(text, listed, 5) if len(reading) > 1]
    pairs = [reading for reading in possible if len(reading) == 2]
    assert found[: len(pairs)] == pairs
    if possible and not pairs:  # all words are alike, so the fewest are the likeliest
        assert found[0] in possible and len(found[0]) == min(map(len, possible))
    assert len(found) == (len(pairs) or bool(possible))


@given(st.sets(st.text("ab", min_size=1, max_size=9), min_size=1, max_size=30), words("ab"))
def test_a_reading_with_a_typo_is_one_edit_from_the_text(listed, text):
    parts = toy(listed)
    for ids, channel in parts.splitter.readings(ABC.encode(text), True):
        assert oracles.edit_distance("".join(map(parts.spelling, ids)), text) == (channel > 0)
