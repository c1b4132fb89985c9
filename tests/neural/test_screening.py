import random

import numpy as np
import pytest

from plainspoken.channel.tags import TAGS
from plainspoken.core.speech import Utterance
from plainspoken.neural.encoder.screening import ScreenedScorer, Screening, neighbourhoods
from plainspoken.text.tokens import tokenize


def scorer(chances, read=None):
    """Gives each word the probabilities of `chances`, a dictionary for each word; other words stay."""

    def costs(utterances):
        words = [word for each in utterances for word in each.words]
        if read is not None:
            read.append(words)
        rows = [[chances.get(word, {"O": 1}).get(tag, 1e-6) for tag in TAGS] for word in words]
        return -np.log(np.array(rows, np.float32).reshape(-1, len(TAGS)))

    return costs


def test_neighbourhoods_hold_every_place_with_its_context_and_never_touch():
    chance = random.Random(0)
    for _ in range(300):
        size = chance.randrange(1, 150)
        places = sorted(chance.sample(range(size), chance.randrange(min(size, 6))))
        scored = [at for start, end in neighbourhoods(places, size) for at in range(start, end)]
        distance = [min((abs(at - place) for place in places), default=99) for at in range(size)]
        assert scored == sorted(set(scored))
        assert {at for at in range(size) if distance[at] <= 8} <= set(scored)
        assert all(distance[at] <= 12 for at in scored)


@pytest.mark.parametrize(
    ("text", "is_read"),
    [
        ("we agree", False),
        ("um, we agree", False),
        ("um we agree", True),
        ("we um, agree", True),
        ("we like, agree", True),
    ],
)
def test_the_encoder_reads_only_what_is_doubtful(text, is_read):
    read = []
    network = scorer({"um": {"F": 1}, "like": {"O": 0.9, "D": 0.1}})
    ScreenedScorer(network, scorer({}, read), Screening(0.02, 0.25))([tokenize(text, "en").utterance])
    assert bool(read) == is_read


def test_the_encoder_alone_decides_what_the_network_takes_for_a_filler():
    screened = ScreenedScorer(scorer({"uh": {"F": 1}}), scorer({"uh": {"O": 0.8, "F": 0.2}}), Screening(0.02, 0.5))
    assert np.exp(-screened([tokenize("the er nurse", "en").utterance]))[1, 0] == pytest.approx(0.8, abs=1e-3)


def test_scores_land_on_their_words_as_a_weighted_geometric_mean():
    words = [f"w{at}" for at in range(100)]
    network = scorer({"w50": {"O": 0.5, "D": 0.5}})
    encoder = scorer({"w50": {"O": 0.1, "D": 0.9}, "w45": {"F": 1}, "w40": {"F": 1}, "w5": {"F": 1}})
    speech = [Utterance(["hi"], ".", "x"), Utterance([], "", ""), Utterance(words, " " * 100, "x" * 100)]
    chances = np.exp(-ScreenedScorer(network, encoder, Screening(0.02, 0.5))(speech))[1:]
    assert np.allclose(chances.sum(axis=1), 1, atol=1e-3)
    assert np.flatnonzero(chances[:, 0] < 0.5).tolist() == [45, 50]
    assert chances[50, TAGS.index("D")] == pytest.approx(0.75, abs=1e-3)
