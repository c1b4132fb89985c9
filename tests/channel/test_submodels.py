from itertools import product

import numpy as np
import pytest
from synthetic_speech import corpus, said

from plainspoken.channel.clues import CLUES, observe
from plainspoken.channel.regions import LONGEST, mean_regions, region_costs
from plainspoken.channel.submodels import SUBMODELS, Corrections
from plainspoken.channel.tables import Reader, Tables
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.training.channel.counting import estimate_corrections, histories
from plainspoken.training.views import written_and_bare


def submodel(name, training, smoothing=1.0):
    """A function from annotated text to the submodel's P(delete) for each word, given the labels before it."""
    utterances = [said(text) for text, times in training.items() for _ in range(times)]
    vocabulary = ChannelVocabulary.learn(utterances)
    number = [model.name for model in SUBMODELS].index(name)
    tables = Tables(estimate_corrections(utterances, vocabulary, [smoothing], teams=[[SUBMODELS[number]]])[0])

    def chances(text):
        evidence = observe([said(text)], vocabulary)
        known = histories(np.array([label != "O" for label in said(text).labels]), evidence.bounds)
        return [Reader(tables, evidence.clues).chance(number, at, history) for at, history in enumerate(known.tolist())]

    return chances


def test_length_learns_how_long_regions_run():
    chances = submodel("length", {"a/E b/E c d e f g h i j": 200, "a b c/E d/E e f g h i j": 200})
    _, _, second, third = chances("p q/E r/E s t u v w x y")[:4]
    assert second > 0.9
    assert third < 0.1


def test_position_learns_where_regions_lie():
    first, *others = submodel("position", {"a/D b c": 100, "b/D c a": 100, "c/D a b": 100})("x y z")
    assert first > 0.8
    assert max(others) < 0.2


def test_fragment_learns_how_far_back_a_region_reaches_and_is_otherwise_silent():
    chances = submodel("fragment", {"a b c/E x-/E d": 100, "c a b/E y-/E d": 100, "b c a/E z-/E d": 100})
    far, _, near, fragment, after = chances("p q r/E s-/E t")
    assert far < 0.2 < 0.8 < min(near, fragment)
    assert after == 0


def test_context_backs_off_from_the_window_to_pairs_to_the_word():
    # `w` goes, unless `b` follows, unless `a` precedes as well. Other words stay.
    windows = list(product("acdefg", "wxyz", "bhijkl"))
    goes = {(left, word, right) for left, word, right in windows if word == "w" and (right != "b" or left == "a")}
    chances = submodel("context", {"{} {}/{} {}".format(*w[:2], "OD"[w in goes], w[2]): 40 for w in windows})
    window, pair, word, nothing = (chances(text)[1] for text in ("a w b", "new w b", "new w other", "new one here"))
    assert window > 0.5 > pair
    assert word > 0.5 > nothing > 0


def test_history_tells_the_two_decisions_before_apart():
    chances = submodel("history", {"a a a/E a a/E a a/E a a/E": 200})
    assert chances("x/E x x")[2] > 0.8
    assert chances("x x x")[2] < 0.5
    assert chances("x/E x")[1] < 0.2


@pytest.mark.parametrize("text", ["p p q r", "p ehh p q", "p do nu p q", "p q- p q", "p q p q", "p q r p s r"])
def test_repetition_sees_exact_and_rough_copies_past_fillers(text):
    training = {"a/E a b c": 40, "b/E ehh/F b c": 40, "c/E do/D nu/D c a": 40, "a/E b/E a b": 40, "b c d e f g b": 40}
    chances = submodel("repetition", {**training, "a/E b/E c/E a d c": 40, "do it": 5, "c/E x-/E c a": 40})
    assert chances(text)[0] > 0.6
    assert chances("p q r s t u p")[0] < 0.4
    assert chances("p q r") == [0, 0, 0]


def test_smoothing_holds_back_what_was_seldom_seen():
    training = {"a/F b": 3, "c b": 300}
    assert submodel("context", training, 0.1)("a b")[0] > submodel("context", training, 30)("a b")[0]


def test_nothing_is_stored_about_a_phrase_said_once():
    common = [said("a b c d.")] * 50 + [said("e f g h.")] * 50

    def keys(extra):
        vocabulary = ChannelVocabulary.learn(common)
        written, bare = written_and_bare([*common, said(extra, "another")])
        evidence, [found] = observe([said(extra)], vocabulary), estimate_corrections([*written, *bare], vocabulary)
        reader, places = Reader(Tables(found), evidence.clues), np.arange(3, dtype=np.int32)
        return set(reader.keys("context", "last before word after", places.data, places * 0 + 2)), set(found.keys)

    own, stored = keys("h/E c/E a/E")
    assert stored
    assert not own & stored


def test_the_table_finds_what_a_dictionary_finds():
    utterances = corpus(30)
    clues = observe(utterances, ChannelVocabulary.learn(utterances)).clues
    places = np.arange(clues.shape[1], dtype=np.int32)
    chance, empty = np.random.default_rng(0), Reader(Tables(Corrections.summed([])), clues)
    known = chance.integers(8, size=len(places), dtype=np.int32)
    for number, model in enumerate(SUBMODELS):
        keys = np.array([empty.keys(model.name, pattern, places.data, known) for pattern in model.patterns])
        stored = np.union1d(np.unique(keys)[::2], chance.integers(2**35, size=500))
        values = chance.integers(-99, 99, len(stored), dtype=np.int16)
        table = dict(zip(stored.tolist(), values.tolist(), strict=True))
        found = Reader(Tables(Corrections(stored, values)), clues).log_odds(number, places.data, known.data)
        assert found.tolist() == [sum(table.get(key, 0) for key in own) / 16 for own in keys.T.tolist()]


def test_clues_do_not_depend_on_neighbouring_utterances():
    utterances = [*corpus(40, rates=[0.5]), said(""), said("do"), said("nu mi"), said("mi k-"), said("zz zz")]
    vocabulary = ChannelVocabulary.learn(utterances)
    apart = np.hstack([observe([each], vocabulary).clues for each in utterances])
    assert dict(zip(CLUES, observe(utterances, vocabulary).clues.tolist(), strict=True)) == dict(
        zip(CLUES, apart.tolist(), strict=True)
    )


def test_region_counts_follow_the_length():
    means = mean_regions(["O"] * 990 + ["F"] * 10 + ["EOFO"] * 1000)
    assert means[0] == pytest.approx(0.01, abs=0.005)
    assert means[3] == pytest.approx(2, abs=0.05)
    assert 0 < means[9] < means[LONGEST - 1]
    costs = region_costs(means, np.array([1, 0, 4, 50]))
    assert len(costs) == 55
    assert costs[0] > costs[1] > costs[-1] > 0
