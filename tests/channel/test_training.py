import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from synthetic_speech import corpus, noisy_scorer, said

import plainspoken
from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.channel.tags import to_tags
from plainspoken.channel.weights import MEAN, PRODUCT, Weights
from plainspoken.core.engine import EngineOptions, TrainingJob
from plainspoken.core.errors import InputError, ModelError
from plainspoken.core.store import open_model, save_model
from plainspoken.engines import load_engine
from plainspoken.lm.automaton import Trie
from plainspoken.training.channel.objective import Pair, to_point, to_weights
from plainspoken.training.channel.training import tune_channel
from plainspoken.training.channel.tuner import Tuner
from plainspoken.training.engines import train_engine


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("mixing", [MEAN, PRODUCT])
def test_the_loss_is_the_decoders_and_its_gradient_is_right(channel, seed, mixing):
    [utterance] = corpus(1, seed, rates=[0.6])
    batch = SearchBatch([utterance], channel.vocabulary, Trie(channel.ngrams), noisy_scorer)
    point = to_point(Weights(rarity=1, outside=1)) + np.random.default_rng(seed).normal(0, 0.5, 13)
    weights, size = to_weights(point, mixing), len(utterance.words)
    search, pair = batch.search(channel.general, weights, 20, 30), Pair.of(0, size, mixing)
    pair.add(search, [to_tags(utterance.labels), *search.best(0, size, 4)])
    pair.add(search, search.best(0, size, 9))

    loss, gradient = pair.loss_and_gradient(point)
    costs = np.array([weights.total(search.measure(0, tags)) for tags in pair.candidates])
    assert loss == pytest.approx(costs[0] + np.logaddexp.reduce(-costs), abs=2e-3)
    steps = np.eye(len(point)) * 1e-5
    numerical = [(pair.loss_and_gradient(point + d)[0] - pair.loss_and_gradient(point - d)[0]) / 2e-5 for d in steps]
    assert gradient == pytest.approx(numerical, abs=1e-5)


def test_descent_on_gamma_and_the_lambdas_mends_a_bad_start(channel):
    tuner, untuned = Tuner(channel, corpus(200, seed=5)), replace(channel.general, weights=Weights(0.8, mixing=PRODUCT))
    tuned = tuner.tuned(untuned, frozen=("regions", "rarity", "bias", "opening"))
    assert tuner.f1(tuned) > max(85, tuner.f1(untuned) + 5)
    assert 0.02 < tuned.weights.gamma < 0.5
    assert (tuned.weights.regions, tuned.weights.bias) == (1, 0)


def test_a_scorer_gets_the_weight_it_deserves(channel):
    def informed(utterances):
        tags = list(b"".join(to_tags(each.labels) for each in utterances))
        return noisy_scorer(utterances) + 2 * (1 - np.eye(7)[tags])

    job = TrainingJob("xx", [], corpus(120, seed=6))
    useful, useless = (tune_channel(channel, job, each).general.weights.outside for each in (informed, noisy_scorer))
    assert useful > 1 > 0.2 > useless


def test_training_is_deterministic_and_survives_its_files(tmp_path):
    job = TrainingJob("xx", corpus(400))
    model = train_engine("channel", job)
    again = train_engine("channel", job)
    assert (model.files, model.settings) == (again.files, again.settings)
    save_model(model, tmp_path / "model")
    engine = load_engine(open_model(tmp_path / "model"), "channel")
    test = said("mi/E mi ehh/F kano do/D nu/D en d-/E domo.")
    assert engine.label([test])[0].labels == test.labels


@pytest.mark.parametrize("texts", [["a"], ["a/F"], ["a/E a", "b-/E"], ["a b"] * 30, ["a/F b/F"] * 300])
def test_tiny_corpora_train(texts):
    engine = load_engine(train_engine("channel", TrainingJob("xx", [said(text) for text in texts])), "channel")
    assert len(engine.label([said("a a b c-")])[0].labels) == 4


def test_a_corpus_without_words_is_refused():
    with pytest.raises(InputError, match="no words"):
        train_engine("channel", TrainingJob("xx", [said("")]))


@pytest.mark.parametrize(
    "change",
    [
        {"mean_regions": [1]},
        {"weights": {"lambdas": [1]}},
        {"weights": {"lambdas": [1] * 6, "mixing": "?"}},
        {"weights": None},
    ],
)
def test_settings_that_do_not_fit_are_a_model_error(channel, change):
    model = channel.to_model("xx", ["channel"])
    model.settings["channel"]["variants"][0].update(change)
    with pytest.raises(ModelError, match="damaged"):
        load_engine(model, "channel")


def test_the_same_language_model_through_kenlm_decides_alike_from_any_thread(channel, tmp_path):
    (tmp_path / "own.arpa").write_text("".join(channel.ngrams.arpa_lines()))
    utterances = [*corpus(100, seed=7, rates=[0.3]), said("unseen words, mi mi")]
    expected = ChannelEngine(channel).label(utterances)
    external = ChannelEngine(channel, EngineOptions(lm=tmp_path / "own.arpa"))
    with ThreadPoolExecutor(3) as pool:
        for found in pool.map(external.label, [utterances] * 3):
            assert [each.labels for each in found] == [each.labels for each in expected]
            assert found[-1].confidence == pytest.approx(expected[-1].confidence, abs=0.02)


_UNCOMPILED = """
import json, sys
from synthetic_speech import corpus, noisy_scorer
from plainspoken.channel import search
from plainspoken.training.channel import training
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.core.engine import TrainingJob
assert search.__file__.endswith(".py") or sys.argv[1:]
channel = training.train_channel(TrainingJob("xx", corpus(60), corpus(30, seed=1)))
test = corpus(10, seed=2, rates=[0.4])
found = [each for scorer in (None, noisy_scorer) for each in ChannelEngine(channel, scorer=scorer).label(test)]
print(json.dumps([[each.labels for each in found], [value for each in found for value in each.confidence]]))
"""


def test_the_plain_python_sources_decide_as_the_compiled_ones(tmp_path):
    package, helpers = Path(plainspoken.__file__).parent, Path(__file__).parents[1] / "synthetic_speech.py"
    shutil.copytree(
        package, tmp_path / "plainspoken", ignore=shutil.ignore_patterns("*.so", "*.pyd", "*.c", "resources")
    )
    shutil.copy(helpers, tmp_path)
    plain, usual = (
        json.loads(subprocess.check_output([sys.executable, "-c", _UNCOMPILED, *extra], cwd=folder))
        for folder, extra in ((tmp_path, []), (helpers.parent, ["as installed"]))
    )
    assert plain[0] == usual[0]
    assert plain[1] == pytest.approx(usual[1], abs=1e-3)


def test_a_packed_channel_decides_as_it_did(channel):
    utterances = corpus(100, seed=8)
    before, after = (
        ChannelEngine(each).label(utterances) for each in (channel, Channel.from_model(channel.to_model("xx", [])))
    )
    assert [each.labels for each in before] == [each.labels for each in after]
