import math
from itertools import product

import pytest

from plainspoken.core.errors import OptionError
from plainspoken.lm.automaton import Trie
from plainspoken.lm.disfluent import CONTEXTS, RESTARTS, Contexts
from plainspoken.lm.kneser_ney import estimate

LM = Trie(estimate([text.split() for text in ["a b c"] * 9 + ["a b b a", "b uh b", "uh a", "c uh c c"]], 3, [1]))


def cost(text, end=True, **settings):
    return Contexts(**settings).cost(LM, text.split(), {"uh"}, end)


def after(context, word):
    return LM.word_costs([*context.split(), word], end=False)[-1]


def test_an_unchanged_context_is_the_plain_model():
    assert cost("a b b uh c") == pytest.approx(LM.cost(["a", "b", "b", "uh", "c"]))


@pytest.mark.parametrize(("kind", "start"), [("repetitions", "a b b"), ("hesitations", "a b uh")])
def test_the_disfluency_is_predicted_as_a_word_and_then_left_out_of_the_context(kind, start):
    so_far = cost(start, end=False)
    for word in "ac":
        unchanged, cleaned = after(start, word), after("a b", word)
        for context, expected in (("cleaned", cleaned), ("choice", min(unchanged, cleaned))):
            assert cost(f"{start} {word}", end=False, **{kind: context}) == pytest.approx(so_far + expected)


def test_restarts_take_the_best_cutting_into_sentences():
    words = ["a", "b", "a", "uh", "a", "b", "c"]

    def best(places):
        totals = []
        for chosen in product((False, True), repeat=len(places)):
            cuts = [0, *[place for place, cut in zip(places, chosen, strict=True) if cut]]
            totals.append(sum(LM.cost(words[a:b], end=b is None) for a, b in zip(cuts, [*cuts[1:], None], strict=True)))
        return min(totals)

    assert cost(" ".join(words), restarts="anywhere") == pytest.approx(best(range(1, 8)))
    assert cost(" ".join(words), restarts="after-hesitation") == pytest.approx(best([4]))
    assert best(range(1, 8)) < best([4]) < best([])


@pytest.mark.parametrize("settings", list(product(CONTEXTS, CONTEXTS, RESTARTS, (False, True))), ids=str)
def test_the_next_word_sums_to_one_exactly_where_it_is_said_to(settings):
    contexts, sums = Contexts(*settings), []
    for start in (["a", "b", "b"], ["a", "b", "uh"], ["b", "b", "uh", "uh", "a"]):
        costs = [contexts.cost(LM, [*start, word], {"uh"}, end=False) for word in ("a", "b", "c", "uh", "other")]
        so_far = contexts.cost(LM, start, {"uh"}, end=False)
        sums.append(sum(math.exp(so_far - each) for each in [*costs, contexts.cost(LM, start, {"uh"})]))
    assert (sums == pytest.approx([1, 1, 1], abs=1e-5)) == contexts.is_normalized


def test_a_long_line_does_not_underflow():
    assert 1000 < cost("x uh y y " * 1000, repetitions="choice", restarts="anywhere", mixture=True) < 1e5


def test_restarts_have_no_forced_form():
    with pytest.raises(OptionError, match="after-hesitation"):
        Contexts(restarts="cleaned")
