import math
import random
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from synthetic_speech import corpus, noisy_scorer, said

from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.regions import count_regions
from plainspoken.channel.tags import to_labels, to_tags
from plainspoken.channel.weights import Weights
from plainspoken.lm.automaton import Trie
from plainspoken.training.evaluation.metrics import count
from plainspoken.training.views import joined

NO_PRUNING = {"beam": 1e9, "width": 999}


def random_case(channel, seed, longest, scorer=None):
    chance = random.Random(seed)
    words = chance.choices(
        ["mi", "mi", "kano", "en", "domo", "ehh", "do", "nu", "k-", "zzz"], k=chance.randint(1, longest)
    )
    gamma, scale, *rest = (chance.uniform(0.05, 0.9) for _ in range(7))
    weights = Weights(gamma, tuple(chance.random() for _ in range(6)), scale, *rest)
    # A neighbour on each side shows that nothing leaks between utterances.
    batch = SearchBatch(
        [said("mi mi"), said(" ".join(words)), said("ehh")], channel.vocabulary, Trie(channel.ngrams), scorer
    )
    return batch, batch.search(channel.general, weights, **NO_PRUNING), weights, len(words)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("has_scorer", [False, True])
def test_best_runners_up_and_confidences_equal_exhaustive_search(channel, seed, has_scorer):
    scorer = partial(noisy_scorer, seed=seed) if has_scorer else None
    batch, search, weights, size = random_case(channel, seed, 5 if has_scorer else 9, scorer)
    if has_scorer:
        every = [to_tags("".join(labels)) for labels in product("OFDE", repeat=size)]
    else:
        every = list(map(bytes, product((0, 3), repeat=size)))
    costs = {tags: weights.total(search.measure(2, tags)) for tags in every}

    best = search.best(2, 2 + size, 10)
    assert len(set(best)) == len(best)
    assert [costs[tags] for tags in best] == pytest.approx(sorted(costs.values())[:10])

    batch.decode(search)
    found = to_tags(batch.labels()[2 : 2 + size])
    assert costs[found if has_scorer else bytes(3 * bool(tag) for tag in found)] == pytest.approx(min(costs.values()))
    mass = sum(math.exp(-cost) for cost in costs.values())
    expected = [sum(math.exp(-cost) for tags, cost in costs.items() if tags[at]) / mass for at in range(size)]
    assert batch.confidence[2 : 2 + size] == pytest.approx(expected, abs=1e-5)


def test_the_cost_is_the_papers(channel):
    utterance, lm = said("mi/E mi ehh/F kano en d-/E domo"), Trie(channel.ngrams)
    weights = Weights(gamma=0.3, lambdas=(1, 2, 3, 4, 5, 6))
    search = SearchBatch([utterance], channel.vocabulary, lm).search(channel.general, weights)
    details = np.empty((7, 8))
    costs = search.measure(0, to_tags(utterance.labels), details.data)
    mixed = details[:, :6] @ weights.lambdas / ((details[:, :6] > 0) @ weights.lambdas)
    words = -sum(math.log(1 - p if label == "O" else p) for p, label in zip(mixed, utterance.labels, strict=True))
    mean = channel.general.mean_regions[6]
    regions = -count_regions(utterance.labels) * math.log(mean / (1 + mean))
    assert weights.total(costs) == pytest.approx(
        0.3 * lm.cost(utterance.fluent_words()) + 0.7 * (regions + words), 1e-5
    )


def test_the_usual_beam_loses_next_to_nothing_on_a_long_line(channel):
    batch = SearchBatch([joined(corpus(300, seed=2))], channel.vocabulary, Trie(channel.ngrams))
    batch.decode(batch.search(channel.general))
    [exact] = batch.search(channel.general, beam=20, width=99).best(0, len(batch.words), 1)
    assert count(to_labels(exact), batch.labels()).f1 > 99


def test_an_unbroken_line_is_cleaned_about_as_well_as_sentences(channel):
    sentences = [each.bare() for each in corpus(600, seed=3)]
    line, engine = joined(sentences), ChannelEngine(channel)
    apart = count(line.labels, "".join(each.labels for each in engine.label(sentences))).f1
    assert apart > 85
    assert count(line.labels, engine.label([line])[0].labels).f1 > apart - 3


@pytest.mark.parametrize("text", ["mi " * 2000, "ehh " * 2000, "zz- " * 600, "do nu " * 600], ids=lambda text: text[:5])
def test_endless_doubt_still_gives_sound_answers(channel, text):
    for scorer in (None, lambda each: np.zeros((len(each[0].words), 7))):
        [found] = ChannelEngine(channel, scorer=scorer).label([said(text)])
        assert len(found.labels) == len(text.split())
        assert all(0 <= each <= 1 for each in found.confidence)


def test_a_sure_scorer_decides_words_and_kinds(channel):
    wanted = "EEOFEDEEEO"
    costs = np.where(np.eye(7)[list(to_tags(wanted))], 0, np.inf)
    general = replace(channel.general, weights=replace(channel.general.weights, outside=0.01))
    [found] = ChannelEngine(replace(channel, general=general), scorer=lambda _: costs).label([said("la " * 10)])
    assert found.labels == wanted
    assert list(found.confidence) == [label != "O" for label in wanted]


@pytest.mark.parametrize("seed", range(10))
def test_a_narrow_beam_never_strands_a_region_unclosed(channel, seed):
    batch, _, weights, size = random_case(channel, seed, 40, partial(noisy_scorer, seed=seed, spread=30))
    [tags] = batch.search(channel.general, weights, beam=0, width=1).best(2, 2 + size, 3)
    assert len(tags) == size
    assert to_tags(to_labels(tags)) == tags


def test_empty_input(channel):
    for scorer in (None, noisy_scorer):
        engine = ChannelEngine(channel, scorer=scorer)
        assert engine.label([]) == []
        assert [len(each.labels) for each in engine.label([said(""), said("mi"), said("")])] == [0, 1, 0]
        assert engine.label([said("")])[0].labels == ""


def test_the_evaluator_and_the_explanation_agree_with_the_decoder(channel):
    utterances, engine = corpus(20, seed=4, rates=[0.4]), ChannelEngine(channel)
    cost = engine.evaluator(utterances)
    for place, (utterance, found) in enumerate(zip(utterances, engine.label(utterances), strict=True)):
        explained = engine.explain(utterance, 4)
        assert explained.candidates[0].labels == found.labels
        assert [each.confidence for each in explained.decisions] == list(found.confidence)
        costs = [each.cost for each in explained.candidates]
        assert costs == sorted(costs) == pytest.approx([cost(place, each.labels) for each in explained.candidates])
