"""The kinds of harm that users report against other cleaners."""

import unicodedata
from pathlib import Path

import pytest

import plainspoken


def read_cases(name):
    rows = Path(__file__).with_name(name).read_text("utf-8").split("\n")[1:-1]
    return [[cell.replace("\\n", "\n") for cell in row.split("\t")] for row in rows]


CASES, HARD_CASES = read_cases("cases.tsv"), read_cases("hard-cases.tsv")
"""The hard ones take an engine that has read the language."""
STILL_WRONG = {
    "It works, um. Uh, next item.",
    "We left 'cause, 'cause it rained.",
}
"""With the default engine. The tests say so when a new model gets one right."""


def right_outputs(text, expected):
    return [text] if expected == "=" else expected.split(" || ")


def as_parameter(case, wrong=()):
    marks = [pytest.mark.xfail(strict=True, reason="the model errs")] if case[2] in wrong else []
    return pytest.param(*case, id=f"{case[0]}-{case[1]}", marks=marks)


@pytest.mark.parametrize(
    ("language", "kind", "text", "expected"), [as_parameter(each, STILL_WRONG) for each in CASES + HARD_CASES]
)
def test_case(language, kind, text, expected):
    assert plainspoken.clean(text, language) in right_outputs(text, expected)


@pytest.mark.parametrize(("language", "kind", "text", "expected"), list(map(as_parameter, CASES)))
def test_case_with_the_rules_of_the_small_engines(language, kind, text, expected):
    assert plainspoken.Cleaner(language, engine="hybrid").clean(text) in right_outputs(text, expected)


@pytest.mark.parametrize(
    "respell",
    [lambda text: unicodedata.normalize("NFD", text), lambda text: text.replace("'", "’")],
    ids=["nfd", "curly"],
)
def test_another_spelling_gives_the_same_words(respell):
    for language, _, text, _ in CASES:
        assert plainspoken.clean(respell(text), language) == respell(plainspoken.clean(text, language))


@pytest.mark.parametrize(
    "text", ["Um, we we don't, uh, agree.", "Ähm, die die Straße ist äh groß.", "It is 6 mm wide."]
)
def test_capitals_give_the_same_words(text):
    assert plainspoken.clean(text.upper()) == plainspoken.clean(text).upper()
