import pytest
from fake_cleaners import RuleCleaner, passages, run

from plainspoken import InputError
from plainspoken.formats import base


@pytest.mark.parametrize(
    ("lead", "speaker"),
    [
        ("ANNA: ", "ANNA"),
        ("**Speaker 1:** ", "Speaker 1"),
        ("**Speaker 1**: ", "Speaker 1"),
        ("说话人1：", "说话人1"),
        ("丽丽:", None),
        ("【主持人】", "主持人"),
        ("S01: [00:00:12] ", "S01"),
        ("[00:00:12] Dr. Um: ", "Dr. Um"),
        ("00:12:01 Anna von Berg: ", "Anna von Berg"),
        ("Berg, Anna (Sales) (12:01): ", "Berg, Anna (Sales)"),
        ("[SPEAKER_00]: ", "SPEAKER_00"),
        ("[Speaker 2] ", "Speaker 2"),
        ("spk_0: ", "spk_0"),
        ("A\t", "A"),
        ("I [00:00:01] ", "I"),
        ("**I [00:00:01]** ", "I"),
        ("12  MR. BROWN:  ", "MR. BROWN"),
        ("- ANNA: ", "ANNA"),
        (">> ", None),
        ("> ", None),
        ("12. ", None),
        ("[00:00.000 --> 00:02.000]  ", None),
        ("[0.00s -> 2.50s] ", None),
        ("\t", None),
        ("\x1b[1mANNA: \x1b[0m", "ANNA"),
    ],
)
def test_what_precedes_the_speech_is_kept_from_the_cleaner(lead, speaker):
    speech, cleaned = ("呃我们走", "我们走") if lead == "丽丽:" else ("Um, we go.", "We go.")
    assert run(f"{lead}{speech}\n") == f"{lead}{cleaned}\n"
    assert [(p.text, p.speaker) for p in passages(lead + speech)] == [(speech, "丽丽" if lead == "丽丽:" else speaker)]


@pytest.mark.parametrize(
    "line",
    [
        "Um, he said: go.",
        "The point is: we go.",
        "呃他说：走",
        "see http://a.example/b",
        "3.5 is it",
        "Um [00:01] we go",
    ],
)
def test_a_colon_in_a_sentence_makes_no_label(line):
    assert [(p.text, p.speaker) for p in passages(line)] == [(line, None)]


def test_a_label_on_its_own_line_names_what_follows():
    found = passages("Anna Berg  0:03\nUm, yes.\n\nBen Roth  0:07\nYes.\n\nAnd more.\n")
    assert [(p.speaker, p.text) for p in found] == [
        ("Anna Berg", "Um, yes."),
        ("Ben Roth", "Yes."),
        ("Ben Roth", "And more."),
    ]


def test_lower_case_labels_count_in_a_dialogue():
    assert [p.speaker for p in passages("anna: um yes\nben: yes\n")] == ["anna", "ben"]


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        ("ANNA: We should take the\nthe train.\n", "ANNA: We should take\nthe train.\n"),
        ("We could go there\num. Then we stay.\n", "We could go there.\nThen we stay.\n"),
        ('He only said "um\nno" and left.\n', 'He only said\n"no" and left.\n'),
        ("> We should take the\n> the train.\n", "> We should take\n> the train.\n"),
        ("- We should take the\n  the train.\n", "- We should take\n  the train.\n"),
        ("WE SHOULD ALL OF US TAKE THE\nTHE TRAIN.\n", "WE SHOULD ALL OF US TAKE\nTHE TRAIN.\n"),
        ("我们明天再来讨论一下这个\n这个问题。\n", "我们明天再来讨论一下\n这个问题。\n"),
        (
            "[00:00.0 --> 00:02.0] take the\n[00:02.0 --> 00:03.0] the bus\n",
            "[00:00.0 --> 00:02.0] take\n[00:02.0 --> 00:03.0] the bus\n",
        ),
        (
            "so we went down to the station and we waited there for a while and\n"
            "and then somebody told us that the last train of the day had gone\nso we walked\n",
            "so we went down to the station and we waited there for a while\n"
            "and then somebody told us that the last train of the day had gone\nso we walked\n",
        ),
    ],
)
def test_a_repair_crosses_a_wrapped_line(text, cleaned):
    assert run(text) == cleaned


@pytest.mark.parametrize(
    "text",
    [
        "ANNA: Take the train\nBEN: the train is gone.\n",
        "Take the train\n\nthe train is gone.\n",
        "- take the train\n- the train is gone.\n",
        "1. take the train\n2. the train is gone.\n",
        "i want to go\ngo home\n",
        "We need the report\nThe report is late.\n",
        "and then, well, we go,\nwe go now.\n" * 30,
        "S01: Das ist gut //S02: gut // und mehr.\n",
        "| yes | yes |\n|---|---|\n| no | no |\n",
    ],
)
def test_an_echo_is_no_repetition(text):
    assert run(text) == text


def test_every_line_stays_a_line():
    assert run("Um.\n\n  uh yes  \r\nANNA: um\nno um") == "\n\n  yes  \r\nANNA: \nno"


def test_markdown_keeps_its_code_and_its_emphasis():
    fixed = "---\ntitle: um um\n---\n# Um um\n\n```\num um\n```\n\n    um um\n\n"
    text = "We **um** go *we um* now, _um here_ (..) um too.\n"
    assert run(fixed + text) == fixed + "We go *we* now, _here_ (..) too.\n"


def test_a_code_block_may_outlast_a_part(monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 64)
    code = "```\n" + "um um\n" * 40 + "```\n"
    assert run(code + "um yes\n") == code + "yes\n"


def test_later_parts_keep_the_language_of_the_first(monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 64)
    cleaner = RuleCleaner()
    run("Um, yes.\n" * 20, cleaner=cleaner)
    assert cleaner.languages == [None, "en", "en"]


def test_a_line_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 64)
    monkeypatch.setattr(base, "LARGEST", 256)
    with pytest.raises(InputError, match="line 2 is over the limit"):
        run("yes\n" + "no " * 200)
