import re
from itertools import pairwise, product

import numpy as np
import pytest
from synthetic_speech import corpus, said

from plainspoken.engines import load_engine
from plainspoken.taggers.features.patterns import RULES
from plainspoken.taggers.features.table import NonFillers, WordTable
from plainspoken.taggers.ilp import solver
from plainspoken.taggers.ilp.program import ILP
from plainspoken.taggers.ilp.rules import boost, matches
from plainspoken.taggers.labels import to_labels


def spelled(path):
    return "".join("obipx"[tag] for tag in path)


def is_valid(path):
    return bool(re.fullmatch("(o|bi*p|x)*", spelled(path)))


VALID = {size: np.array([path for path in product(range(5), repeat=size) if is_valid(path)]) for size in (1, 3, 7)}


@pytest.mark.parametrize("seed", range(12))
def test_the_program_finds_the_best_valid_labelling(seed):
    starts = np.array([0, 7, 8, 8, 11, 18])
    gains = np.random.default_rng(seed).dirichlet([1, 0.4, 0.8, 0.4, 0.2], 18)
    found = solver.best_labelling(gains, starts)
    for begin, end in pairwise(np.unique(starts)):
        paths = VALID[end - begin]
        assert spelled(found[begin:end]) == spelled(paths[gains[np.arange(begin, end), paths].sum(axis=1).argmax()])


def test_the_solver_sees_only_the_words_that_it_can_change(monkeypatch):
    sizes, solve = [], solver._solve
    monkeypatch.setattr(solver, "_solve", lambda gains, *rest: sizes.append(len(gains)) or solve(gains, *rest))
    gains = np.tile([0.9, 0.04, 0.03, 0.02, 0.01], (500, 1))
    assert not solver.best_labelling(gains, np.array([0, 500])).any() and not sizes
    gains[200:202] = [[0.5, 0.45, 0, 0, 0], [0.1, 0, 0, 0.9, 0]]
    assert spelled(solver.best_labelling(gains, np.array([0, 500]))[199:203]) == "obpo"
    assert sum(sizes) < 10


def boosted(text, rule):
    utterance = said(text)
    table = WordTable.of([utterance], ["VBG" if word.endswith("ing") else word for word in utterance.words])
    non_fillers = NonFillers(table, np.array([label != "O" for label in utterance.labels]))
    gains = boost(np.zeros((len(non_fillers.places), 5)), matches(table, non_fillers), {rule: 0.5})
    return spelled(gains.argmax(axis=1))


@pytest.mark.parametrize(
    ("text", "rule", "tags"),
    [
        ("we were going by so/D uh/F we were driving by", "substitution in four", "biipoooo"),
        ("we were going by we were there by", "substitution in four", "oooooooo"),
        ("it works it never works", "insertion inside", "bpooo"),
        ("the big the box", "deletion after a word", "bpoo"),
        ("a a a box", "chain of repeats", "xxoo"),
        ("a a a box", "insertion before a word", "oooo"),
    ],
)
def test_rules_boost_the_tags_of_their_pattern(text, rule, tags):
    assert boosted(text, rule) == tags


def test_every_pattern_matches_its_own_spelling_within_ten_words():
    assert len(RULES) == 17
    for rule, patterns in RULES.items():
        for pattern in patterns:
            symbols = pattern.replace("|", " ").split()
            words = [f"w{at}" if each == "_" else each for at, each in enumerate(symbols)]
            table = WordTable.of([said(" ".join(words))], [word.lower() for word in words])
            reparanda = len(pattern.rpartition("|")[0].replace("|", " ").split())
            assert len(symbols) <= 10 and set(range(reparanda)) <= set(matches(table, NonFillers(table))[rule] // 5)


def test_no_pattern_reaches_into_the_next_utterance():
    table = WordTable.of([said("go on"), said("on time")], ["x"] * 4)
    assert not len(matches(table, NonFillers(table))["repeated word"])


def test_tuning_by_viterbi_decides_as_the_solver_does(models):
    crf = load_engine(models["crf"], "crf").crf
    table, _ = crf.table(corpus(40, seed=3))
    program = ILP(crf, table, np.random.default_rng(0).dirichlet([3] + [0.5] * 9, len(table)))
    boosts = dict.fromkeys(RULES, 0.3)
    assert program.solve(boosts) == to_labels(program.solve_as_chain(boosts)) != program.solve({})
