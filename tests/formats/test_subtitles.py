import pytest
from fake_cleaners import RuleCleaner, passages, run

from plainspoken import InputError
from plainspoken.formats import base


def srt(*cues):
    """A cue is its text, or its second and its text."""
    timed = [cue if isinstance(cue, tuple) else (second, cue) for second, cue in enumerate(cues)]
    return "".join(
        f"{n}\n00:00:{s:02},000 --> 00:00:{s + 1:02},000\n{text}\n\n" for n, (s, text) in enumerate(timed, 1)
    )


def vtt(*cues):
    return "WEBVTT\n\n" + "".join(f"00:{s:02}.000 --> 00:{s + 1:02}.000\n{text}\n\n" for s, text in enumerate(cues))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["Yes.", "Um, uh", "no."], ["Yes.", (2, "No.")]),
        (["take the", "the train"], ["take", "the train"]),
        (["um\nwe go", "and stay\num"], ["we go", "and stay"]),
        (["we go", "um. Then we stay"], ["we go.", "Then we stay"]),
        (["ANNA: Um,", "we go"], [(1, "ANNA: We go")]),
        (["- Um.\n- Yes."], ["- Yes."]),
        (["{\\an8}<i>Um</i> we <b>go um</b> now"], ["{\\an8}We <b>go</b> now"]),
        (["<i>um\nwe go</i>"], ["<i>we go</i>"]),
        (["1 < 2 um\n3"], ["1 < 2\n3"]),
        (["我们这个", "这个问题"], ["我们", "这个问题"]),
    ],
)
def test_srt(before, after):
    assert run(srt(*before)) == srt(*after)
    assert run(srt(*before).replace("\n", "\r\n")) == srt(*after).replace("\n", "\r\n")


@pytest.mark.parametrize(
    "text",
    [
        srt("ANNA: the train", "BEN: the train"),
        srt("- the train\n- the train"),
        srt("the train", (30, "the train")),
        vtt("<v Anna>the train</v>", "<v Ben>the train</v>"),
        vtt("<v Anna>the train</v> <v Ben>the train</v>"),
        vtt("&gt;&gt; the train", "&gt;&gt; the train"),
    ],
)
def test_an_echo_is_no_repetition(text):
    assert run(text) == text


def test_vtt_keeps_all_that_is_not_speech():
    text = (
        "WEBVTT um um\nLanguage: de\n\nSTYLE\n::cue {{ um: um }}\n\nNOTE um um\n\n"
        "um-1\n00:01.000 --> 00:02.000 line:0\n<v.loud Um>{}R&amp;D</v>\n\n{}NOTE um\nuh\n"
    )
    cleaner = RuleCleaner()
    assert run(text.format("Um, ", "um-2\n00:02.000 --> 00:03.000\nuh\n\n"), cleaner=cleaner) == text.format("", "")
    assert cleaner.languages == ["de"]


def test_overlapping_speech_does_not_hide_a_repair():
    text = (
        "WEBVTT\n\n00:01.000 --> 00:03.000\n<v A>more{}\n\n00:01.500 --> 00:02.000\n<v B>yes\n\n"
        "00:03.000 --> 00:04.000\n<v A>than me\n"
    )
    assert run(text.format(" than")) == text.format("")


@pytest.mark.parametrize("part_size", [1000, 110])
def test_rolling_captions_are_cleaned_once_and_stay_in_step(monkeypatch, part_size):
    monkeypatch.setattr(base, "PART_SIZE", part_size)
    text = (
        "WEBVTT\n\n00:00.000 --> 00:01.990\n \nwe{}<00:01.000><c> go</c>\n\n00:01.990 --> 00:02.000\nwe{} go\n \n\n"
        "00:02.000 --> 00:04.000\nwe{} go\nhome<00:03.000><c> now</c>\n"
    )
    assert run(text.format("<00:00.500><c> um</c>", " um", " um")) == text.format("", "", "")


def test_inline_times_reach_the_cleaner():
    (passage,) = passages(vtt("we<00:00.400><c> go</c>", "home now"))
    assert passage.text == "we go home now"
    assert passage.times == [(0, 2, 0.0, 0.4), (3, 5, 0.4, 1.0), (6, 14, 1.0, 2.0)]


def test_a_loop_over_cues_is_not_taken_for_rolling_captions():
    assert run(srt(*["thank you"] * 5)) == srt((4, "thank you"))


def test_srt_without_blank_lines_or_with_a_missing_end():
    assert (
        run(srt("um", "we go", "uh home").replace("\n\n", "\n").rstrip())
        == srt((1, "we go"), (2, "home")).replace("\n\n", "\n").rstrip()
    )


def test_a_file_without_cues_is_refused():
    with pytest.raises(InputError, match=r"talk\.srt: line 1: has no cue times .*--format text"):
        run("um hello\n", "talk.srt")
