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


@pytest.mark.parametrize(
    "times",
    [
        "00:00:01,1000 --> 00:00:02,1000",
        "00:00:01:500 --> 00:00:02:500",
        "00: 00: 01,5 --> 00: 00: 02,5",
        "00:00:01,000 -> 00:00:02,000",
        "-00:00:01,000-->00:00:02",
    ],
)
def test_a_carelessly_written_time_still_begins_a_cue(times):
    text = "1\n00:00:00,000 --> 00:00:01,000\nYes.\n\n2\n" + times + "\n{}\n"
    assert run(text.format("Um, no.")) == text.format("No.")
    assert run(text.format("Um.")) == srt("Yes.")
    assert run(f"1\n{times}\nUm.\n") == ""


def test_a_thousand_milliseconds_are_a_second():
    assert passages("1\n00:00:01,000 --> 00:00:01,1000\nyes\n")[0].times == [(0, 3, 1.0, 2.0)]


def test_line_ends_that_were_converted_twice():
    before, after = (text.replace("\n", "\r\r\n") for text in (srt("Um,", "um\nwe go"), srt((1, "We go"))))
    assert run(before) == after


def test_numbers_stay_distinct():
    assert run(srt("Um,", "Yes.") + "\ufeff" + srt((2, "Um,"), (3, "no."))) == srt((1, "Yes."), (3, "No."))
    joined = srt("Yes.") + "\ufeff" + srt((1, "{}no."))
    assert run(joined.format("um ")) == joined.format("")
    from_zero = "0\n00:00:00,000 --> 00:00:01,000\nUm,\n\n" + srt((1, "Yes."), (2, "No."))
    assert [cue[0] for cue in run(from_zero).strip().split("\n\n")] == ["0", "1"]


@pytest.mark.parametrize("start", ["WEBVTT\n\n", ""])
def test_a_number_above_a_cue_without_a_blank_line_is_text(start):
    text = start + "00:00.000 --> 00:01.000\nIt was\n1999\n{}00:02.000 --> 00:03.000\nand it rained.\n"
    assert run(text.format("00:01.000 --> 00:02.000\nuh\n")) == text.format("")


def test_a_dropped_cue_leaves_the_blank_line_that_the_next_id_needs():
    text = "WEBVTT\n\n00:00.000 --> 00:01.000\nYes.\n{}\nlast\n00:02.000 --> 00:03.000\nNo.\n"
    assert run(text.format("00:01.000 --> 00:02.000\nUh.\n")) == text.format("")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("<ruby>我<rt>wǒ</rt></ruby><ruby>呃<rt>è</rt></ruby>去", "<ruby>我<rt>wǒ</rt></ruby>去"),
        ("<ruby>我<rt>wǒ</rt>呃<rt>è</rt>去<rt>qù</rt></ruby>", "<ruby>我<rt>wǒ</rt>去<rt>qù</rt></ruby>"),
        ("<ruby>呃<rt.small>è</ruby>去", "去"),
        ("<ruby>我呃<rt>wǒ è</rt></ruby>去", "<ruby>我<rt>wǒ è</rt></ruby>去"),
        ("&lrm;Um,\n&lrm;we go", "&lrm;We go"),
        ("\u202bum\u202c\n\u200ewe go", "\u200ewe go"),
        ("<v A>yes</v><v B>um</v>\nno", "<v A>yes</v>\nno"),
        ("say <lang de>äh</lang> now", "say now"),
    ],
)
def test_markup_goes_with_the_last_of_its_words(before, after):
    assert run(vtt(before)) == vtt(after)


def test_a_cue_of_invisible_marks_goes():
    assert run(vtt("Yes.", "&lrm;Um.&rlm;")) == vtt("Yes.")


def test_a_language_span_is_a_passage_in_that_language():
    found = passages(vtt("he said <lang de>um <i>acht</i>\nUhr</lang> to me", "<lang.x zh-CN>好</lang>"))
    assert [(p.text, p.language) for p in found] == [
        ("he said", None),
        ("um acht Uhr", "de"),
        ("to me", None),
        ("好", "zh-CN"),
    ]


def test_a_moving_highlight_shows_one_sentence():
    steps = ["<font color=red>we</font>{} go", "we <font color=red>um</font> go", "we{} <font color=red>go</font>"]
    assert run(srt(*steps).format(" um", " um")) == srt(steps[0], "we go", steps[2]).format("", "")


def test_sbv():
    text = "0:00:01.000,0:00:02.000\nwe take{}\n\n{}0:00:03.000,0:00:04.000\nthe train\n"
    assert run(text.format(" the", "0:00:02.000,0:00:03.000\num\n\n")) == text.format("", "")


def test_a_file_without_cues_is_refused():
    with pytest.raises(InputError, match=r"talk\.srt: line 1: has no cue times .*--format text"):
        run("um hello\n", "talk.srt")
