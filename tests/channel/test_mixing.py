import math
import random
from dataclasses import replace
from itertools import chain, product

import numpy as np
import pytest
from synthetic_speech import corpus, noisy_scorer, said

from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import CHANNEL_FILE, LM_FILE, Channel
from plainspoken.channel.submodels import SUBMODELS
from plainspoken.channel.weights import MEAN, PRODUCT, Weights
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import TrainingJob
from plainspoken.lm.automaton import Trie
from plainspoken.training.channel.counting import estimate_corrections
from plainspoken.training.channel.training import EQUAL, UNTUNED, count_channel, tune_channel
from plainspoken.training.views import written_and_bare


def weights_of_evidence(weights):
    return [weights.gamma, 1 - weights.gamma, weights.scale, weights.regions, weights.rarity, *weights.lambdas]


@pytest.mark.parametrize("seed", range(10))
def test_the_search_finds_the_cheapest_product_of_the_submodels_odds(channel, seed):
    chance = random.Random(seed)
    words = chance.choices(["mi", "mi", "kano", "ehh", "do", "nu", "k-", "zzz"], k=6)
    weights = Weights(0.2, tuple(chance.uniform(0, 1.5) for _ in SUBMODELS), mixing=PRODUCT)
    batch = SearchBatch([said(" ".join(words))], channel.vocabulary, Trie(channel.ngrams))
    search, totals = batch.search(channel.general, weights, beam=1e9, width=999), {}
    for tags in map(bytes, product((0, 3), repeat=len(words))):
        details = np.empty((len(words), len(SUBMODELS) + 2))
        costs, expected = search.measure(0, tags, details.data), 0
        for tag, row in zip(tags, details, strict=True):
            odds = math.prod((p / (1 - p)) ** power for p, power in zip(row, weights.lambdas, strict=False) if p)
            expected -= math.log((odds if tag else 1) / (1 + odds))
        assert costs.words == pytest.approx(expected, rel=1e-4)
        totals[tags] = weights.total(costs)
    assert [totals[tags] for tags in search.best(0, len(words), 5)] == pytest.approx(sorted(totals.values())[:5])


def test_huge_lambdas_still_give_finite_costs(channel):
    general = replace(channel.general, weights=replace(EQUAL, lambdas=(1e4,) * len(SUBMODELS)))
    explained = ChannelEngine(replace(channel, general=general)).explain(said("mi ehh kano"), 8)
    assert all(math.isfinite(each.cost) for each in explained.candidates)


def test_submodels_fitted_together_count_shared_evidence_once():
    # Four submodels know the word, which goes three times in ten.
    speech = [said("mi ehh/F kano")] * 300 + [said("mi ehh kano")] * 700
    together = count_channel(TrainingJob("xx", speech))
    both, teams = list(chain(*written_and_bare(speech))), [[model] for model in SUBMODELS]
    [corrections] = estimate_corrections(both, together.vocabulary, teams=teams)
    apart = replace(together, general=replace(together.general, corrections=corrections))
    once, often = (ChannelEngine(each).explain(speech[0]).decisions[1].mixture for each in (together, apart))
    assert once == pytest.approx(0.3, abs=0.05)
    assert often < 0.1


def test_a_model_that_names_no_mixing_takes_the_mean_and_keeps_it_when_tuned(channel):
    model = channel.to_model("xx", ["channel"])
    assert model.settings["channel"]["variants"][0]["weights"].pop("mixing") == PRODUCT
    older = Channel.from_model(model)
    assert older.general.weights.mixing == MEAN
    assert tune_channel(older, TrainingJob("xx", [], corpus(120, seed=6))).general.weights.mixing == MEAN


def test_no_weight_turns_negative_even_for_a_scorer_that_is_always_wrong(channel):
    def contrary(utterances):
        goes = np.array([label != "O" for each in utterances for label in each.labels])
        return noisy_scorer(utterances, spread=0.5) + 10 * (goes[:, None] == (np.arange(7) > 0))

    weights = tune_channel(channel, TrainingJob("xx", [], corpus(120, seed=6)), contrary).general.weights
    assert 0 <= weights.outside < 0.2
    assert min(weights_of_evidence(weights)) >= 0


def test_too_little_speech_leaves_the_submodels_as_they_were_fitted(channel):
    assert tune_channel(channel, TrainingJob("xx", [], corpus(10))).general.weights == UNTUNED


@pytest.mark.parametrize(
    ("name", "engine"), [*product(("en", "de", "zh"), ("channel", "hybrid")), ("en-open", "hybrid")]
)
def test_bundled_weights_are_positive_and_switch_no_submodel_off(name, engine):
    for variant in find_model(name, None, engine)[0].settings["channel"]["variants"]:
        weights = Weights.parse(variant["weights"])
        assert min(weights_of_evidence(weights)) > 0
        assert min(weights.lambdas) > max(weights.lambdas) / 10


@pytest.mark.parametrize("language", ["en", "de", "zh"])
def test_the_bundled_hybrid_has_the_files_of_the_bundled_channel(language):
    alone, hybrid = (find_model(language, None, engine)[0].files for engine in ("channel", "hybrid"))
    assert all(alone[name] == hybrid[name] for name in (CHANNEL_FILE, LM_FILE))
