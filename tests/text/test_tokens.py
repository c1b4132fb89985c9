import random
import sys

import pytest

from plainspoken.core.results import TimedSpan
from plainspoken.policy.loops import find_loops
from plainspoken.text.tokens import from_words, time_words, tokenize


def words(text, language="en"):
    return tokenize(text, language).utterance.words


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Don’t re-read 3.50", ["don't", "re-read", "3.50"]),
        ("b-b-budget disc- so-so uh-huh Um-um", ["b-", "b-", "budget", "disc-", "so-so", "uh-huh", "um", "um"]),
        ("ummm %HESITATION [UH] [laughter] <unk>", ["um", "uh", "uh"]),
        ("see https://a.org/um, um@a.org.", ["see", "https://a.org/um", "um@a.org"]),
        ("ＯＫ 這個API", ["ok", "这", "个", "api"]),
    ],
)
def test_words(text, expected):
    assert words(text) == expected


def test_marks_and_shapes():
    utterance = tokenize("Dr. Lee, ER -- why? No... fine.", "en").utterance
    assert (utterance.marks, utterance.shapes) == (" ,-?-.", "XXAxXx")


def test_segmentation_hides_no_stutter_and_ignores_given_spaces():
    assert tokenize("我我们明天", "zh").utterance.shapes == "sbebe"
    assert tokenize("我我 们 明 天", "zh").utterance == tokenize("我我们明天", "zh").utterance


def test_given_words_own_their_tokens():
    assert from_words(["我们", "，", "", "ok"], "zh")[1] == [0, 0, 3]


def test_offsets_are_ordered_and_inside_any_text():
    chance = random.Random(0)
    for _ in range(500):
        text = "".join(chance.choices("ab U-'’.,_/@[]`%1我 \n\u0308\u00adß", k=chance.randrange(30)))
        tokens = tokenize(text, "en")
        edges = [edge for pair in zip(tokens.starts, tokens.ends, strict=True) for edge in pair]
        assert edges == sorted(edges) and all(0 <= edge <= len(text) for edge in edges)
        assert all(tokens.utterance.words) and len(tokens.utterance.marks) == len(tokens.starts)


def test_word_times_reach_the_utterance_but_cue_times_do_not():
    tokens = tokenize("we 我们 go", "zh")
    time_words(tokens, [TimedSpan(0, 2, 0.0, 1.0), TimedSpan(3, 5, 2.0, 3.0), TimedSpan(6, 8, 3.0, 4.0)])
    assert (tokens.utterance.start, tokens.utterance.end) == ([0, 2, 2.5, 3], [1, 2.5, 3, 4])
    tokens = tokenize("we all go", "en")
    time_words(tokens, [TimedSpan(0, 9, 0.0, 1.0)])
    assert tokens.utterance.start is None


def test_loops_are_found_wherever_they_lie():
    chance = random.Random(1)
    for _ in range(200):
        before, period, copies = chance.randrange(9), chance.randint(2, 12), chance.randint(4, 7)
        speech = [f"a{i}" for i in range(before)] + [f"b{i}" for i in range(period)] * copies + ["end"]
        assert find_loops(list(map(sys.intern, speech))) == [(before, period, copies)]
    assert find_loops(["no"] * 5 + ["come", "on"] * 3) == []
