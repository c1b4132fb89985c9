"""Subtitles other than SRT, WebVTT and SBV."""

import json

import pytest
from fake_cleaners import passages, run

from plainspoken import InputError


def ass(*events, fields="Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text"):
    """An event is its text, or its second, style and text."""
    full = [event if isinstance(event, tuple) else (second, "Default", event) for second, event in enumerate(events)]
    rows = [f"Dialogue: 0,0:00:{s:02}.00,0:00:{s + 1:02}.00,{style},,0,0,0,,{text}\n" for s, style, text in full]
    return f"[Script Info]\nTitle: um um\n\n[Events]\nFormat: {fields}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["Um, we, we agree, yes."], ["We agree, yes."]),
        (["take the", "um", "the train"], ["take", "", "the train"]),
        ([r"{\pos(1,1)\fnUm Um}Um,\Nwe go\Num"], [r"{\pos(1,1)\fnUm Um}We go"]),
        ([r"{\k20}we {\k30}um {\k10}g{\k5}o"], [r"{\k20}we {\k30}{\k10}g{\k5}o"]),
        ([r"{um um}we\hum\hgo"], [r"{um um}we\hgo"]),
        ([r"{\p1}m 0 0 l 0 0 l 0 0{\p0}um yes"], [r"{\p1}m 0 0 l 0 0 l 0 0{\p0}yes"]),
        (["ANNA: Um."], ["ANNA: "]),
        ([(1, "A", "the train"), (0, "A", "take the")], [(1, "A", "the train"), (0, "A", "take")]),
        ([(0, "A", "um no"), (0, "A", r"{\blur2}um no"), "yes"], [(0, "A", "no"), (0, "A", r"{\blur2}no"), "yes"]),
    ],
)
def test_ass(before, after):
    assert run(ass(*before)) == ass(*after)


def test_a_sign_does_not_repeat_the_speech():
    text = ass((0, "Default", "the station"), (1, "Sign", "station closed"))
    assert run(text) == text


def test_the_format_line_says_where_the_fields_are():
    text = "[Events]\nFormat: Start, End, Actor, Text\nDialogue: 0:00:01.00,0:00:02.00,Um,{}yes, no\n"
    assert run(text.format("um ")) == text.format("")
    assert passages(text.format(""))[0].speaker == "Um"
    with pytest.raises(InputError, match="line 4: lacks the times"):
        run(text.format("") + "Dialogue: um\n")


def test_lrc_keeps_every_time_tag():
    text = (
        "[ti:Um um]\n[00:01.00][00:40.00]{}e have{}\n[00:03:20]the plan.\n"
        "[00:05.00]{}\n[00:06.00]<00:06.00>{}<00:06.30>go\n"
    )
    assert run(text.format("Um, w", " the", "um", "go ")) == text.format("W", "", "", "")


def ttml(body, root=""):
    spaces = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in ("tts", "ttm", "ttp"))
    return f"<tt{spaces} {root}><body><div>{body}</div></body></tt>"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Um, R&amp;D<br/>um", "R&amp;D"),
        ("\n  <span>um<br/>we</span>\n  um go\n", "<span>we</span>\n  go\n"),
        ('<span begin="1s">um</span> <span begin="2s">go</span>', '<span begin="2s">go</span>'),
        ('<span xml:id="a">um</span> go', '<span xml:id="a"></span>go'),
        (
            "<metadata>um um</metadata><!-- um --><![CDATA[um a < b]]>",
            "<metadata>um um</metadata><!-- um --><![CDATA[a < b]]>",
        ),
        ('um go<span ttm:role="x-translation">um acht</span>', 'go<span ttm:role="x-translation">um acht</span>'),
        ('<span tts:ruby="container"><span tts:ruby="base">呃</span><span tts:ruby="text">e</span></span>去', "去"),
        ("um", ""),
    ],
)
def test_ttml(before, after):
    paragraph = '<p begin="1s" end="3s" title="um > um">{}</p>'
    assert run(ttml(paragraph.format(before))) == ttml(paragraph.format(after))


@pytest.mark.parametrize(
    "times",
    [
        'begin="00:00:01.500" end="00:00:02"',
        'begin="1500ms" dur="0.5s"',
        'begin="150t" end="200t"',
        'begin="00:00:01:10" end="40f"',
    ],
)
def test_ttml_times(times):
    (passage,) = passages(ttml(f"<p {times}>yes</p>", 'ttp:tickRate="100" ttp:frameRate="20"'))
    assert passage.times == [(0, 3, 1.5, 2.0)]


def test_ttml_languages_and_agents():
    body = '<p ttm:agent="a">say <span xml:lang="de">um acht</span></p><div xml:lang="zh"><p>好</p></div>'
    found = [(p.text, p.speaker, p.language) for p in passages(ttml(body, 'xml:lang="en"'))]
    assert found == [("say", "a", "en"), ("um acht", "a", "de"), ("好", None, "zh")]


def test_damaged_xml_is_refused():
    with pytest.raises(InputError, match=r"has damaged XML \(mismatched tag: line 1"):
        run(ttml("<p>um"))


def json3(*events):
    return json.dumps(
        {"events": [{"tStartMs": 0, "id": 1}, *({"tStartMs": 0, "dDurationMs": 9, "segs": segs} for segs in events)]}
    )


def test_json3():
    def segs(*texts):
        return [{"utf8": text} if isinstance(text, str) else {"utf8": text[0], "tOffsetMs": text[1]} for text in texts]

    before = json3(
        segs("um", (" we", 2), (" uh", 4), (" take", 6), (" the", 8)), segs("\n"), segs("um\nthe träin"), segs("uh")
    )
    assert run(before) == json3(segs(("we", 2), (" take", 6)), segs("\n"), segs("the träin"), [])


def test_srv3():
    text = (
        '<timedtext format="3"><body><p t="0" d="900">{}<s t="400">{}we&#39;re</s></p>'
        '<p t="900" d="9">{}here</p></body></timedtext>'
    )
    assert run(text.format("<s>um</s>", " ", "um\n")) == text.format("", "", "")
