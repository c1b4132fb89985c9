"""TextGrid, ELAN, STM, Kaldi and noScribe."""

import pytest
from fake_cleaners import passages, run

import plainspoken
from plainspoken import Cleaner, InputError
from plainspoken.pipeline.cleaner import pipeline_of


def textgrid(**tiers):
    """A tier's intervals share ten seconds."""
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", "0", "10", "<exists>", str(len(tiers))]
    for name, texts in tiers.items():
        lines += ['"IntervalTier"', f'"{name}"', "0", "10", str(len(texts))]
        for index, text in enumerate(texts):
            lines += [str(10 * index / len(texts)), str(10 * (index + 1) / len(texts)), f'"{text}"']
    return "\n".join([*lines, ""])


@pytest.mark.parametrize(
    "other",
    [
        {"phones": ["um", "um", "the"]},
        {"B": ["uh", "m", "m", "w", "iy", "iy", "g", "ow"]},
        {"B": ["dh ah ah", "k ae ae t"]},
        {"B": ["UH", "PRP", "PRP", "IN", "TO"]},
        {"B": ["nod", "nod", "point", "point"]},
        {"B": ["head nod", "head nod", "head nod"]},
        {"Anna translation": ["Wir gehen um acht."]},
        {"notes": ["um is is frequent"]},
    ],
)
def test_only_tiers_of_speech_are_cleaned(other):
    assert run(textgrid(Anna=["Um, we take the", "the bus."], **other)) == textgrid(
        Anna=["We take", "the bus."], **other
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (['He um said ""no"".'], ['He said ""no"".']),
        (["um", "we", "sp", "we", "go"], ["", "", "sp", "we", "go"]),
        (["<UNSURE>Um</UNSURE>, it is <UNIN/>"], ["It is <UNIN/>"]),
        (["呃，我们明天去"], ["我们明天去"]),
        (["Um, good morning."], ["Good morning."]),
    ],
)
def test_intervals(before, after):
    assert run(textgrid(A=before)) == textgrid(A=after)


def test_a_tier_of_words_follows_the_utterances():
    before = textgrid(words=["um", "we", "we", "go"], A=["Um, we we go."])
    assert run(before) == textgrid(words=["", "", "we", "go"], A=["We go."])
    assert [passage.text for passage in passages(before)] == ["Um, we we go."]


def test_tiers_can_be_chosen(tmp_path):
    path = tmp_path / "talk.TextGrid"
    path.write_text(textgrid(A=["Um, we agree."], notes=["Um, we agree."]))
    cleaned = plainspoken.clean_file(path, tier="notes", cleaner=Cleaner("en", engine="hybrid"))
    assert cleaned.decode() == textgrid(A=["Um, we agree."], notes=["We agree."])
    with pytest.raises(InputError, match="has no tier 'C'; give --tier one of 'A', 'notes'"):
        run(path.read_text(), tiers=("A", "C"))
    with pytest.raises(InputError, match="no tier that is clearly speech; give --tier one of 'phones'"):
        run(textgrid(phones=["a"]))


def test_a_damaged_textgrid_is_refused():
    text = textgrid(A=["um yes", "no"])
    with pytest.raises(InputError, match="is cut short"):
        run(text[:-6])
    with pytest.raises(InputError, match="line 16: the TextGrid holds more than its counts say"):
        run(text.replace("\n2\n", "\n1\n"))


def test_elan_tiers_that_depend_on_speech_follow_it_or_stay():
    def tier(name, parent, *texts, kind="plain"):
        link = f'ANNOTATION_REF="{parent}0"' if parent else 'TIME_SLOT_REF1="t1" TIME_SLOT_REF2="t2"'
        annotations = "".join(
            f'<ANNOTATION><A ANNOTATION_ID="{name}{i}" {link}>'
            f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></A></ANNOTATION>"
            for i, text in enumerate(texts)
        )
        return (
            f'<TIER TIER_ID="{name}" PARENT_REF="{parent}" PARTICIPANT="Ann" LINGUISTIC_TYPE_REF="{kind}">'
            f"{annotations}</TIER>"
        )

    def eaf(said, words):
        return (
            '<ANNOTATION_DOCUMENT><TIME_ORDER><TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="1000"/>'
            '<TIME_SLOT TIME_SLOT_ID="t2" TIME_VALUE="2000"/></TIME_ORDER>'
            + tier("ref", "", "um um 1")
            + tier("tx", "ref", said)
            + tier("w", "tx", *words)
            + tier("de", "tx", "Wir sind um acht da.")
            + tier("kind", "", "um the the", kind="listed")
            + '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="listed" CONTROLLED_VOCABULARY_REF="cv"/></ANNOTATION_DOCUMENT>'
        )

    before = eaf("Um, we we do R&amp;D.", ["um", "we", "we", "do", "r&amp;d"])
    assert run(before) == eaf("We do R&amp;D.", ["", "", "we", "do", "r&amp;d"])
    assert [(p.speaker, p.times) for p in passages(before)] == [("Ann", [(0, 17, 1.0, 2.0)])]


def test_stm_codes_stay_whole():
    text = (
        ";; um um\ncall A um 0.5 2 <O,F0> i {}think {{ th- / @ }} {{ th- / @ }} it is {{ um / i }} a\\;s good\n"
        "call A um 2 3 IGNORE_TIME_SEGMENT_IN_SCORING\ncall A um 3 4\ncall A um 4 5 <O> {}we agree\n"
    )
    cleaned = run(text.format("{ um / uh } ", "(%hesitation) "), cleaner=pipeline_of(Cleaner("en", engine="hybrid")))
    assert cleaned == text.format("", "")
    with pytest.raises(InputError, match="line 2: is not `recording channel"):
        run("call A b 1.0 2 yes\num\n", "talk.stm")


def test_kaldi_ids_stay_and_utterances_are_apart():
    assert run("s1-u01 um s1 is is fine\ns1-u02 um\ns1-u03 the\ns1-u04 the end\n") == (
        "s1-u01 s1 is fine\ns1-u02\ns1-u03 the\ns1-u04 the end\n"
    )
    assert run("um-a um yes\n", "data/text") == run("um-a um yes\n", format="kaldi") == "um-a yes\n"


def test_noscribe_keeps_its_title_labels_and_anchors():
    text = (
        '<html><body><p>Um um</p><p><a name="ts_0_900_S01" >S01: <span>[00:00:00]</span> {}ir sind{}</a>'
        '<a name="ts_900_1000_S01" > (..)</a><a name="ts_1000_2000_S01" >{} da.</a>'
        '<a name="ts_2000_3000_//S02" > //S02: {}da.//</a></p></body></html>'
    )
    assert [(p.speaker, p.text) for p in passages(text.format("W", "", "", ""))] == [
        ("S01", "Wir sind da."),
        ("S02", "da."),
    ]
    assert run(text.format("Äh, w", " äh", "", "äh ")) == text.format("W", "", "", "")
