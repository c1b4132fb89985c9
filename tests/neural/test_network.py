import random

import numpy as np
import pytest
from synthetic_speech import corpus, said

from plainspoken.core.catalog import find_model
from plainspoken.neural import features
from plainspoken.neural.lstm import network
from plainspoken.neural.lstm.layers import run_layers
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.text.lexicon import lexicon
from plainspoken.text.tokens import tokenize
from plainspoken.training.mixture import Share, draw
from plainspoken.training.synthesis import Synthesizer
from plainspoken.training.views import Views, joined

SPEECH = [
    tokenize(text, "en").utterance
    for text in [
        "Um, we we agree.",
        "",
        "So",
        "I went to the, uh, to a st- store and, you know, bought it.",
        "Yes yes.",
    ]
]


@pytest.fixture(scope="module")
def english():
    return Network.from_files(find_model("en", None, "hybrid")[0].files)


def numpy_scores(english):
    lengths = np.array([len(each.words) for each in SPEECH], np.int32)
    return run_layers(english.layers, *features.encode(SPEECH, english.vocabulary), lengths)


def as_costs(scores):
    return np.log(np.exp(scores).sum(axis=1, keepdims=True)) - scores


@pytest.mark.skipif(not network.kernel_names(), reason="not compiled")
def test_the_kernel_agrees_with_numpy_and_ignores_the_batch(english):
    assert np.allclose(english(SPEECH), as_costs(numpy_scores(english)), atol=0.1)
    assert np.allclose(english(SPEECH), np.concatenate([english([each]) for each in SPEECH]), atol=1e-5)


def test_numpy_agrees_with_pytorch(english):
    torch = pytest.importorskip("torch")
    from plainspoken.training.lstm.fitting import TorchNetwork

    tagger = TorchNetwork(english.vocabulary.rows, english.width, 0.0)
    tagger.load_state_dict({name: torch.from_numpy(value) for name, value in english.weights().items()}, strict=False)
    expected = []
    for utterance in filter(lambda each: each.words, SPEECH):
        rows, dense = map(torch.from_numpy, features.encode([utterance], english.vocabulary))
        expected.append(tagger(rows.long(), dense, len(rows))[0][:, 0].detach().numpy())
    assert np.allclose(numpy_scores(english), np.concatenate(expected), atol=0.15)


def test_windows_score_a_long_utterance_like_one_pass(english, monkeypatch):
    long = joined(SPEECH * 60)
    windowed = english([SPEECH[0], long, SPEECH[0]])
    monkeypatch.setattr(network, "_WINDOW", 10_000)
    gaps = np.abs(np.exp(-windowed) - np.exp(-english([SPEECH[0], long, SPEECH[0]])))
    assert gaps.mean() < 0.005 and gaps.max() < 0.3


def test_new_rows_change_no_score(english):
    speech = [tokenize("the zorblat aardvark store", "en").utterance]
    grown = english.with_words(["zorblat", "the", english.vocabulary.words[-1]])
    assert grown.vocabulary.frequent == english.vocabulary.frequent + 2
    assert np.array_equal(Network.from_files(grown.files())(speech), english(speech))


def test_exact_matches_against_brute_force():
    vocabulary, chance = build_vocabulary(corpus(50), frozenset({"ehh"})), random.Random(0)
    for _ in range(50):
        words = chance.choices(["mi", "tu", "domo", "ehh", "novel"], k=chance.randint(1, 30))
        exact = features.encode([said(" ".join(words))], vocabulary)[1][:, features.EXACT_COLUMNS]
        live = [at for at, word in enumerate(words) if word != "ehh"]
        expected = np.zeros_like(exact)
        for i, here in enumerate(live):
            for j, there in enumerate(live):
                if words[here] == words[there] and 0 < abs(j - i) <= 16:
                    expected[here, j - i - 1 if j > i else 15 + i - j] = 1
        assert np.array_equal(exact, expected)


def test_synthetic_disfluencies_delete_back_to_the_fluent_text():
    speech, chance = corpus(200), random.Random(0)
    synthesizer = Synthesizer(speech, speech, lexicon("de"))
    made = [(each, synthesizer.disfluent(each, chance)) for each in speech]
    assert set("".join(disfluent.labels for _, disfluent in made)) == set("OFDE")
    for original, disfluent in made:
        # A list's extra items are the one thing that is added and stays.
        if not {"und", "oder"} & set(disfluent.fluent_words()) and "," not in disfluent.marks:
            assert disfluent.fluent_words() == original.fluent_words()


def test_every_view_keeps_its_fields_in_step():
    drawn = list(draw(Share(corpus(300), 5000, Views(0.3, 0.3, 0.3), run_on=0.9), random.Random(0), ["mi"]))
    assert 4000 < sum(len(each.words) for each in drawn) < 5500
    for each in drawn:
        assert len(each.words) == len(each.marks) == len(each.shapes) == len(each.labels) <= 100
        assert each.start is None or len(each.start) == len(each.words)
