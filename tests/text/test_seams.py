"""Mending with a model's guesses given, and the names of the rules."""

import json
import random
from pathlib import Path

import pytest

from plainspoken.cli.main import run
from plainspoken.core.punctuation import Guess
from plainspoken.core.speech import Labelling
from plainspoken.policy.cuts import Cut
from plainspoken.policy.mending import analysis_of
from plainspoken.policy.policy import Policy
from plainspoken.policy.rules.table import RULES, Use
from plainspoken.text.tokens import tokenize

NOTHING, COMMA, STOP = Guess(0.9, 0.05, 0.05, 0.01), Guess(0.05, 0.9, 0.05, 0.01), Guess(0.05, 0.05, 0.9, 0.01)
UNSURE, NAME = Guess(0.45, 0.1, 0.45, 0.5), NOTHING._replace(capital=0.9)


class Guessing:
    def __init__(self, guess):
        self._guess, self.asked = guess, []

    def guess(self, utterance, gaps):
        self.asked += [(utterance.words[gap], utterance.words[gap + 1]) for gap in gaps]
        return [self._guess() if callable(self._guess) else self._guess for _ in gaps]


def mended(text, punctuator, labels=None):
    tokens = tokenize(text, "en")
    labels = labels or ["F" if word in ("um", "嗯") else "O" for word in tokens.utterance.words]
    kinds = {"F": "filler", "E": "repetition", "C": "correction", "D": "discourse"}
    cuts = [Cut(at, at + 1, kinds[label], 1) for at, label in enumerate(labels) if label != "O"]
    return analysis_of(text, tokens, cuts, "en", None, punctuator)


@pytest.mark.parametrize(
    ("text", "guess", "expected"),
    [
        ("flour, um, sugar", COMMA, "flour, sugar"),
        ("flour um, sugar", COMMA, "flour, sugar"),
        ("the, um, sugar", NOTHING, "the sugar"),
        ("done, um, next", STOP, "done, next"),
        ("We need to. Um. Replace it.", NOTHING, "We need to replace it."),
        ("We need to. Um. Replace it.", UNSURE, "We need to. Replace it."),
        ("If so. Um, we go.", COMMA, "If so. We go."),
        ("If so, um. We go.", COMMA, "If so, we go."),
        ("It works, um. Next one.", STOP, "It works. Next one."),
        ("for, um, An agency", NOTHING, "for an agency"),
        ("for, um, Anna", NAME, "for Anna"),
        ("for, um, McKay", NOTHING, "for McKay"),
        ("买一台。嗯。新电脑", NOTHING, "买一台新电脑"),
        ("dial 4, um, 7", NOTHING, "dial 4, 7"),
        ("ask Dr. um, Smith", NAME, "ask Dr. Smith"),
        ("Is it? Um, Yes.", NOTHING, "Is it? Yes."),
        ('He said, "Um, Hello."', NOTHING, 'He said, "Hello."'),
    ],
)
def test_the_guess_picks_among_the_marks_that_are_there(text, guess, expected):
    assert mended(text, Guessing(guess)).text == expected


def test_a_repeat_may_leave_a_stray_capital():
    assert mended("so we We should", Guessing(NOTHING), "OEOO").text == "so we should"


@pytest.mark.parametrize(("guess", "expected"), [(NOTHING, "Go up at the end."), (COMMA, "Go up, at the end.")])
def test_the_comma_that_closes_a_correction(guess, expected):
    assert mended("Go down, I mean up, at the end.", Guessing(guess), "OCDDOOOO").text == expected


def test_only_seams_with_a_choice_are_asked_about():
    punctuator = Guessing(COMMA)
    mended("Um, one um two, um, three, um.", punctuator)
    assert punctuator.asked == [("two", "three")]


def test_any_guesses_only_delete_and_never_fuse_words():
    chance = random.Random(0)
    pieces, gaps = (
        ["um", "We", "the", "5", "我", "[noise]", "İt", "Dr"],
        [" ", " ", ", ", ". ", "，", "。", "? ", "… ", ' "'],
    )
    punctuator = Guessing(lambda: chance.choice([NOTHING, COMMA, STOP, NAME]))
    for _ in range(3000):
        text = "".join(chance.choice(pieces) + chance.choice(gaps) for _ in range(chance.randrange(9)))
        words = tokenize(text, "en").utterance.words
        labels = chance.choices("OOOEFCD", k=len(words))
        result = mended(text, punctuator, labels).text
        remaining = iter(text.lower())
        assert all(letter in remaining for letter in result.lower())
        kept = [word for word, label in zip(words, labels, strict=True) if label == "O"]
        assert tokenize(result, "en").utterance.words == kept, (text, labels, result)


@pytest.mark.parametrize("use", [Use.SMALL_TEXT, Use.ENCODER_TEXT])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("玩cs嗯cs很好", "玩cs嗯cs很好"),
        ("第3呃5个", "第3呃5个"),
        ("用cs嗯 go吧", "用cs go吧"),
        ("用cs，嗯go吧", "用cs，go吧"),
        ("用cs嗯打", "用cs打"),
    ],
)
def test_two_latin_words_in_mandarin_never_fuse(text, expected, use):
    tokens = tokenize(text, "zh")
    labels = "".join("F" if word in "嗯呃" else "O" for word in tokens.utterance.words)
    cuts = Policy("zh", RULES.chosen(use)).cuts(
        text, tokens, Labelling(labels, [float(each == "F") for each in labels])
    )
    assert analysis_of(text, tokens, cuts, "zh", None).text == expected


def test_explain_names_the_rule(capfd):
    assert run(["explain", "--json", "--lang", "en", "Um, it is 6 mm wide."]) == 0
    assert json.loads(capfd.readouterr().out)["rules"] == [
        {"place": 0, "removed": True, "rule": "listed-filler"},
        {"place": 4, "removed": False, "rule": "unit"},
    ]


def test_the_manual_lists_every_rule():
    manual = (Path(__file__).parents[2] / "docs" / "rules.md").read_text("utf-8")
    assert [name for name in RULES.names() if f"`{name}`" not in manual] == []
