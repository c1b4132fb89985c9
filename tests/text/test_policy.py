"""The policy and the renderer, with the engine's labels given."""

import random

import pytest

from plainspoken.core.speech import Labelling
from plainspoken.policy.mending import analysis_of
from plainspoken.policy.policy import Policy, Wishes
from plainspoken.policy.rules.table import RULES, Use
from plainspoken.text.tokens import tokenize


def analyze(text, labels, confidence=0.99, language="en", **settings):
    tokens = tokenize(text, language)
    assert len(labels) == len(tokens.starts)
    labelling = Labelling(labels, [0.0 if label == "O" else confidence for label in labels])
    policy = Policy(language, RULES.chosen(Use.SMALL_TEXT), Wishes(**{"level": "standard", **settings}))
    cuts = policy.cuts(text, tokens, labelling)
    return analysis_of(text, tokens, cuts, language, None)


TEXT = "Well, um, we we took the b- bus, I mean, the train, you know, home."
LABELS = "DFEOOEEEDDOODDO"


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        ("light", "Well, we took the bus, I mean, the train, you know, home."),
        ("standard", "Well, we took the train home."),
        ("thorough", "We took the train home."),
    ],
)
def test_levels(level, expected):
    assert analyze(TEXT, LABELS, level=level).text == expected


@pytest.mark.parametrize(
    ("text", "labels", "kind"),
    [
        ("um go", "FO", "filler"),
        ("wh- go", "EO", "fragment"),
        ("we we don't we don't go", "EEEOOO", "repetition"),
        ("to leeds to york", "EEOO", "correction"),
        ("they never what about monday", "EEOOO", "false_start"),
        ("like go", "DO", "discourse"),
    ],
)
def test_kinds_and_keeping_them(text, labels, kind):
    assert [removal.kind for removal in analyze(text, labels).removals] == [kind]
    assert kind not in [removal.kind for removal in analyze(text, labels, keep=[kind]).removals]


@pytest.mark.parametrize(("text", "labels"), [("it is not it is cheap", "EEEOOO"), ("at five at noon", "EEOO")])
def test_a_negation_or_number_goes_only_with_a_sure_repair(text, labels):
    assert analyze(text, labels, confidence=0.85).text == text
    assert analyze(text, labels, confidence=0.95).text != text


def test_an_editing_term_stays_with_its_reparandum():
    text = "to Leeds, uh, I mean, to York"
    assert analyze(text, "EEFDDOO", confidence=0.6, min_confidence=0.7).text == "to Leeds, I mean, to York"


def test_the_users_lists():
    assert analyze("The The played, um, live", "EOOFO", protect=["the the"]).text == "The The played live"
    assert analyze("It is sort of, right, big", "OOOOOO", fillers=["sort of", "right"]).text == "It is big"


def test_a_language_without_lists_follows_its_engine():
    assert analyze("Euh, bon, je je pars.", "FDEOO", language="fr").text == "Je pars."


_PIECES = ["um", "Uh", "we", "We", "the", "th-", "5", "like", "no", "我", "嗯", "[noise]", "`um`", "(um)", "$5", "ßo"]
_GAPS = [" "] * 6 + [", ", ". ", "? ", "... ", " — ", "—", "，", ' "', '" ', ": ", "  ", " (", ") ", "; "]


def test_any_labels_only_delete_and_never_fuse_words():
    chance = random.Random(0)
    for _ in range(3000):
        text = "".join(chance.choice(_PIECES) + chance.choice(_GAPS) for _ in range(chance.randrange(9)))
        tokens = tokenize(text, "en")
        labels = "".join(chance.choices("OOEFD", k=len(tokens.starts)))
        result = analyze(text, labels, level=chance.choice(["light", "standard", "thorough"]))
        remaining = iter(text.lower())
        assert all(letter in remaining for letter in result.text.lower())
        edges = [edge for edit in result.edits for edge in edit[:2]]
        assert edges == sorted(edges)
        spoken = zip(tokens.utterance.words, tokens.starts, strict=True)
        kept = [word for word, at in spoken if not any(each.start <= at < each.end for each in result.removals)]
        assert tokenize(result.text, "en").utterance.words == kept, (text, labels, result.text)
        assert result.text.count("[noise]") == text.count("[noise]")
        assert result.removals or result.text == text


def test_the_term_of_a_missed_repair_stays():
    assert analyze("to Leeds, uh, I mean, to York", "OOFDDOO").text == "to Leeds, I mean, to York"


@pytest.mark.parametrize(
    ("text", "labels", "expected"),
    [
        ("Try a clinic, the ER, or a pharmacy.", "OOOEFOOO", "Try a clinic, the ER, or a pharmacy."),
        ("Try the the ER.", "OEOF", "Try the ER."),
    ],
)
def test_a_word_that_the_engine_took_for_a_filler_costs_no_words_beside_it(text, labels, expected):
    assert analyze(text, labels).text == expected


@pytest.mark.parametrize(
    ("text", "labels", "expected"),
    [
        ("Take the left, sorry, right lane.", "OOEDDO", "Take the right lane."),
        ("She said maybe, I mean, um, yes to it.", "OOEDDFDOO", "She said yes to it."),
        ("Dim the, yeah, the lamp.", "OEDOO", "Dim the lamp."),
    ],
)
def test_an_answer_after_an_editing_term_is_the_repair(text, labels, expected):
    assert analyze(text, labels, level="thorough").text == expected


@pytest.mark.parametrize(("doubt", "gone"), [(0.05, ["uh", "i", "mean"]), (0.4, ["uh"])])
def test_an_editing_term_stays_where_the_encoder_half_saw_its_reparandum(doubt, gone):
    text = "apples, uh, I mean pears"
    tokens = tokenize(text, "en")
    cuts = Policy("en", RULES.chosen(Use.ENCODER_TEXT)).cuts(text, tokens, Labelling("OFDDO", [doubt, 1, 1, 1, 0]))
    assert [word for cut in cuts for word in tokens.utterance.words[cut.start : cut.end]] == gone


@pytest.mark.parametrize("labels", ["DDOOO", "FDOOO"])
def test_a_marker_that_begins_like_a_filler_goes_or_stays_whole(labels):
    assert analyze("哎呀，我忘了。", labels, language="zh").text == "哎呀，我忘了。"
    assert analyze("哎呀，我忘了。", labels, language="zh", level="thorough").text == "我忘了。"


def test_a_filler_that_the_encoder_takes_as_meant_stays_whatever_the_search_says():
    text = "他呃了半天"
    policy = Policy("zh", RULES.chosen(Use.ENCODER_TEXT))
    removed = [policy.cuts(text, tokenize(text, "zh"), Labelling("OFOOO", [0, p, 0, 0, 0])) for p in (0.05, 0.9)]
    assert list(map(len, removed)) == [0, 1]
