"""The kinds of harm that users report against other cleaners, through the default engine."""

import unicodedata
from pathlib import Path

import pytest

import plainspoken

_ROWS = Path(__file__).with_name("cases.tsv").read_text("utf-8").split("\n")[1:-1]
CASES = [[cell.replace("\\n", "\n") for cell in row.split("\t")] for row in _ROWS]


def right_outputs(text, expected):
    return [text] if expected == "=" else expected.split(" || ")


@pytest.mark.parametrize(("language", "kind", "text", "expected"), CASES, ids=[f"{c[0]}-{c[1]}" for c in CASES])
def test_case(language, kind, text, expected):
    assert plainspoken.clean(text, language) in right_outputs(text, expected)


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
