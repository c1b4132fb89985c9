"""CSV, TSV, JSON Lines and CTM."""

import json

import pytest
from fake_cleaners import RuleCleaner, passages, run

from plainspoken import InputError
from plainspoken.formats import base


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('id,text,note\n1,"Um, a ""b"" um c",um um\n', 'id,text,note\n1,"A ""b"" c",um um\n'),
        ("Sprecher;Text\r\nA;äh ja, gut\r\n", "Sprecher;Text\r\nA;ja, gut\r\n"),
        ("sep=;\nid;text\n1;um yes\n", "sep=;\nid;text\n1;yes\n"),
        ("Um um, a title\n\nid, Text \n1,um yes\n\n,\n", "Um um, a title\n\nid, Text \n1,yes\n\n,\n"),
        ("Transcript,\nid,text\n1,um yes\n", "Transcript,\nid,text\n1,yes\n"),
        ('id,text\n1,"um yes\nyes um"\n', 'id,text\n1,"yes\nyes"\n'),
        ("text\num\nuh no\n", 'text\n""\nno\n'),
        ("id,text\n1,go go\n2,go home\n", "id,text\n1,go\n2,go home\n"),
        ("start,end,text\n0,1,take the\n1,2,the bus\n", "start,end,text\n0,1,take\n1,2,the bus\n"),
        ("speaker,text\nBen,take the\nＢＥＮ.,the bus\n", "speaker,text\nBen,take\nＢＥＮ.,the bus\n"),
        ("speaker,text\nA,take the\nA,the bus\nB,the bus\n", "speaker,text\nA,take\nA,the bus\nB,the bus\n"),
    ],
)
def test_csv(before, after):
    assert run(before, "talk.csv") == after


def test_a_deletion_never_leaves_a_formula():
    class DropsFirstWord(RuleCleaner):
        def analyze(self, text):
            analysis = super().analyze(text)
            analysis.edits = [analysis.edits[0]._replace(end=3)]
            return analysis

    assert run('id,text\n1,um =A1\n2,"um @a"\n', cleaner=DropsFirstWord()) == "id,text\n1,'=A1\n2,\"'@a\"\n"


def test_whispers_tsv_counts_milliseconds_and_does_not_quote():
    text = 'start\tend\ttext\n0\t2000\t"We{} go\n2000\t4000\thome"\n'
    assert run(text.format(" um")) == text.format("")
    assert [span[2:] for span in passages(text.format(""))[0].times] == [(0, 2), (2, 4)]


def test_the_column_can_be_named_or_numbered():
    assert run("a,b\num x,um y\n", column="b") == "a,b\num x,y\n"
    assert run("1,um x\n2,um y\n", "talk.csv", column="2") == "1,x\n2,y\n"
    assert run("um x,um y\n", "talk.csv", column="1") == "x,um y\n"
    assert run('{"text": "um x", "b": "um y"}\n', "talk.jsonl", column="b") == '{"text": "um x", "b": "y"}\n'


@pytest.mark.parametrize("text", ["Text, um, me\nYes, I, will\n", "um one, two\nthree, four\n"])
def test_sentences_with_commas_are_not_a_table(text):
    assert run(text, to="json")["format"] == "text"


def test_json_lines_keep_their_spelling_and_their_other_fields():
    text = '{{"n":1.50,"text":"{}ber a\\/b","meta":{{"text":"um"}}}}\n\n{{"text":null}}\n{{"other":1}}\n'
    assert run(text.format("Um, \\u00fc")) == text.format("\\u00dc")


def test_a_records_words_follow_its_text():
    record = {"text": " um yes", "words": [{"word": " um", "start": 0}, {"word": " yes", "start": 1}]}
    assert json.loads(run(json.dumps(record), "talk.jsonl")) == {
        "text": " yes",
        "words": [{"word": " yes", "start": 1}],
    }


def test_each_record_may_name_its_language():
    cleaner = RuleCleaner()
    run('{"text": "a", "lang": "de"}\n{"text": "b", "lang": "en"}\n{"text": "c", "lang": "de"}\n', cleaner=cleaner)
    assert (cleaner.languages, [passage.text for passage in cleaner.passages]) == (["de", "en"], ["a", "b", "c"])


def test_ctm_channels_are_separate_speakers():
    rows = [
        ";; um um",
        "f A 0.0 0.2 THE",
        "f B 0.1 0.2 THE",
        "f A 0.2 0.1 UM;tag 0.5",
        "f A 0.3 0.2 THE",
        "f A 0.5 0.2 BUS",
    ]
    assert run("\n".join(rows)).split("\n") == [rows[0], rows[2], *rows[4:]]
    assert passages("\n".join(rows))[0].times[1] == (4, 6, 0.2, 0.3)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "x,y\n1,2\n", r"line 1: no column is clearly the text \(found: 'x', 'y'\); choose one with --column"),
        ("a.csv", "id,type,body\n1,message,um\n2,text,uh\n", "line 1: no column is clearly the text"),
        ("a.csv", 'id,text\n1,ok\n2,"cut', "line 3: a quote is never closed"),
        ("a.jsonl", '{"x": "a"}\n', "line 1: no column .* --column"),
        ("a.jsonl", '{"text": "a"}\n{"text": "b', "line 2, column 10: the JSON is cut short"),
        ("a.jsonl", '{"text": "a"}\n[1]\n', "line 2: is not a JSON object"),
        ("a.ctm", "f A 0.0 0.2 yes\nf A 0.2\n", "line 2: is not `recording"),
    ],
)
def test_bad_records_are_named(name, text, message):
    with pytest.raises(InputError, match=f"^{name}: {message}"):
        run(text, name)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_only_the_first_part_of_a_long_table_has_a_header(monkeypatch, ending):
    monkeypatch.setattr(base, "PART_SIZE", 128)
    header, rows = f"id,text,note{ending}", f"1,um yes,um{ending}" * 40
    assert run(header + rows, "talk.csv") == header + rows.replace("um yes", "yes")
