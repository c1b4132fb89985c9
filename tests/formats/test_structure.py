"""Text with a structure: what stands beside the speech stays, and what we cannot read is refused."""

import pytest
from fake_cleaners import RandomCleaner, passages, run

from plainspoken import InputError
from plainspoken.formats import base

SPEECH = ["Um, we we agree on that.", "Yes, uh, so do I.", "Then it is settled.", "It is, and I am glad."]


@pytest.mark.parametrize(
    "layout",
    [
        "{n} {text}",
        "{n:03}\t{who}\t{text}",
        "{n}  {who}: {text}",
        "{n}: {text}",
        "um_{n} {letter} {text}",
        "({n}) {who}: {text}",
        "call_{n} {n}.5 {n}.9 {text}",
        "{n}.000000\t{n}.500000\t{text}",
        "wavs/{n}.wav|{who}|{text}",
        "{n},{n}.5,{who},{text}",
        "call_{n}\t{who}\t{text}",
        "2024-01-0{n} 10:00:00 {who}: {text}",
        "[1/{n}/24, 10:15:02 AM] {who}: {text}",
        "0:0{n} - 0:1{n} | {who} | {text}",
        "00:00:0{n}:12 {text}",
        "<{who}> {text}",
        "[{who}] {text}",
        "({who}) {text}",
        "{who} - {text}",
        "{who}> {text}",
        "{who}:{text}",
        "{who}\t{text}",
        "{who} (the chair, 2nd row): {text}",
        "the other {who}: {text}",
        "{letter}. {text}",
        "{letter}   {text}",
        "{letter} {text}",
        "{n}\t{letter}:\t{text}",
        "Speaker {side} {text}",
        "{side}号发言人（销售部经理）：{text}",
        "**{who}** {text}",
        "**{who}** – {text}",
        "**{letter} [00:00:0{n}]** {text}",
        "**{who}** (00:0{n}) {text}",
        "{who}\n{text}\n",
        "{text} (call_{n})",
        "{text} #00:00:0{n}-3#",
        "{who}: {text} 00:0{n}",
        "{n}\n00:0{n} - 00:1{n}\n{text}\n",
    ],
)
def test_what_the_lines_have_in_common_is_not_speech(layout):
    def file(texts):
        return "".join(
            layout.format(n=n, side=n % 2 + 1, who=["Anna", "Ben"][n % 2], letter="AQ"[n % 2], text=text) + "\n"
            for n, text in enumerate(texts, 1)
        )

    assert [passage.text for passage in passages(file(SPEECH))] == SPEECH
    assert run(file(SPEECH), cleaner=RandomCleaner(0, 1)).split() == file([""] * len(SPEECH)).split()


@pytest.mark.parametrize(
    "lines",
    [
        ["Um, he said: go.", "The point is: we go."],
        ["I I think so", "I um do too", "A A man came", "I see"],
        ["Um, we agree.", "OK we we go."] * 9,
        ["um - we go", "uh - we stay", "um - no", "uh - yes"],
        ["[um] we go", "[uh] we stay"],
        ["嗯,我们走", "呃,好的"],
        ["Um 8 Uhr gehen wir", "Um 9 Uhr kommen wir"],
        ["We go."] * 60 + ["Country: Country music"],
        ["We go."] * 60 + ["13:30 um 14:30 it is"],
    ],
)
def test_speech_is_not_taken_for_a_margin(lines):
    assert [passage.text for passage in passages("\n".join(lines))] == lines


def test_markdown_speakers():
    text = "## Talk\n\n**I [00:00:00]** I um see.\n\n**B [00:00:24]** Yes.\n"
    assert [(p.speaker, p.text) for p in passages(text)] == [("I", "I um see."), ("B", "Yes.")]


def test_a_label_on_few_lines_counts_if_it_recurs():
    turn = "{}: Yes.\n" + "".join(f"And point {word}.\n" for word in "abcd")
    text = "".join(turn.format(name).replace("Yes", f"Yes {n}") for n, name in enumerate(["the chair", "a guest"] * 3))
    assert {passage.speaker for passage in passages(text)} == {"the chair", "a guest"}


def test_a_colon_in_a_wrapped_line_of_a_dialogue_makes_no_label():
    text = "ANNA: Yes.\nBEN: No.\nANNA: I see,\n{}and the point is: go.\nBEN: Go.\nBEN: Now.\n"
    assert run(text.format("um ")) == text.format("")


def test_a_later_turn_in_a_line_keeps_its_label():
    assert run("A: Um, is it B? B: B it is, um. A: Yes.", cleaner=RandomCleaner(0, 1)).split() == ["A:", "B:", "A:"]


def test_a_repair_crosses_numbered_lines():
    text = "1 ANNA: We should all of us take{}\n2 the train.\n3 BEN: Yes.\n"
    assert run(text.format(" the")) == text.format("")


def test_cells_do_not_repeat_each_other():
    text = "we all go home now\twe all go home now\nso it is said here\there it is\n"
    assert run(text) == text


def test_a_short_last_part_keeps_the_margin(monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 40)
    assert run("1|one is here\n2|two is here\n3|three now\n4|4 um more\n").endswith("\n4|4 more\n")


def test_tags_times_and_entities_in_a_line_stay():
    text = 'Well <span class="um um" title="the the very long title of a span that goes on and on">{}we</span> go.'
    assert run(text.format("um ")) == text.format("")
    for code in ("00:01:02", "&nbsp;"):
        assert code in run(f"we {code} we go", cleaner=RandomCleaner(0, 1))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('<?xml version="1.0"?>\n<!DOCTYPE Trans SYSTEM "trans.dtd">\n<Trans>um</Trans>', r"XML \(<Trans>\)"),
        ("<talk>\n<turn>um yes</turn>\n</talk>\n", r"XML \(<talk>\)"),
        ('<u who="A" n="1">um</u>\n<u who="B" n="2">yes</u>\n', r"XML \(<u>\)"),
        ("<!DOCTYPE html>\n<html><body>um</body></html>", "HTML"),
        ("<p>Um, yes.</p>\n<p>No.</p>\n", "HTML"),
        ("@UTF8\n@Begin\n*CHI:\tum yes .\n@End\n", "a CHAT transcript"),
        ("*CHI:\tum yes .\n%mor:\tco|um co|yes .\n", "a CHAT transcript"),
        ("- speaker: Anna\n  text: um yes\n- speaker: Ben\n  text: no\n", "YAML"),
        ("---\ntitle: A talk\nturns:\n  - um yes\n  - no\n", "YAML"),
        ("speaker: Anna\nstart: 1.5\ntext: um yes\n", "key-value lines"),
        ('[talk]\nspeaker = "Anna"\ntext = "um yes"\n', "key-value lines"),
        ('id=1 speaker=Anna text="um yes"\n', "key-value lines"),
        ("SPEAKER call 1 0.5 1.2 <NA> <NA> a <NA>\nSPEAKER call 1 2.5 1.2 <NA> <NA> b <NA>\n", "RTTM"),
        ("1\tum\tum\tINTJ\t_\t_\t2\tx\t_\t_\n2\tyes\tyes\tINTJ\t_\t_\t0\troot\t_\t_\n", "CoNLL"),
        ("{1}{25}um|yes\n{26}{50}no\n", "MicroDVD subtitles"),
        ("{'text': 'um yes', 'start': 0}", "a Python value"),
        ('INFO {"text": "um"}\nINFO {"text": "yes"}\n', "JSON within other text"),
        ("\\documentclass{article}\n", "LaTeX"),
    ],
)
def test_a_structure_that_we_do_not_read_is_refused_by_name(text, kind):
    with pytest.raises(InputError, match=f"^talk.txt: seems to be {kind}, .*--format text$"):
        run(text, "talk.txt")
    assert run(text, cleaner=RandomCleaner(0, 0), format="text") == text


@pytest.mark.parametrize(
    "text",
    [
        "<unk> um yes\n<unk> no\n",
        "<UNSURE><b>Oh</b></UNSURE> um yes <UNSURE>no</UNSURE>\n",
        "<i>um yes</i>\n",
        "anna: um yes\nben: 5\nanna: no\ncarl: 7 or so\n",
        "Date: 2024-01-02\nPlace: Leeds\nAnna: um yes\n",
        "date: 2024-01-02\nanna: um yes\nben: no\n",
        "anna: um yes\n ben: no\n",
        "date: 2024-01-02\nroom: 5\ntape: 7\nANNA: um yes\n",
        "room=5\ntape=7\nANNA: Well then, um yes it is.\n",
        "um yes about 1.5 2 litres\n",
        "- anna: um yes\n- ben: no\n",
        "---\ntitle: A talk\ntags:\n  - a\nby:\n  name: b\n---\num yes\n",
        "x = um yes\nand so on\nand on\n",
        "@anna um yes\n@ben no\n",
        "{laughs} um yes\n[music]\n",
    ],
)
def test_an_ordinary_transcript_is_not_refused(text):
    assert run(text) == text.replace("um yes", "yes")
