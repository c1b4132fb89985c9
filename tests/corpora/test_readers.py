"""Each published format, on synthetic files."""

import json
import random
from itertools import combinations, groupby

import pytest

from plainspoken import InputError
from plainspoken.training.corpora import duel, read_corpus, read_records
from plainspoken.training.corpora.native import to_line
from plainspoken.training.corpora.pairs import kept_places


def shown(record):
    return " ".join(w if label == "O" else f"{w}/{label}" for w, label in zip(record.words, record.labels, strict=True))


def read(folder, files, language="en"):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return list(read_records(folder, language))


def test_switchboard_brackets_nest_cross_turns_and_may_never_close(tmp_path):
    rows = [
        ("A", 1, "{D Well, } [ [ my, + my ] cat, + {F uh, } --"),
        ("B", 2, "<laughter> Uh-huh. / *typo"),
        ("A", 3, "-- my dog ] (( ba- )) barks. / {C And } [ he, + she bites, -/"),
    ]
    call = "conversation_no,caller,utterance_index,text\n" + "".join(f'7,{c},{i},"{text}"\n' for c, i, text in rows)
    records = read(
        tmp_path, {"sw_7.utt.csv": call, "swda-metadata.csv": "conversation_no,from_caller,to_caller\n7,11,22\n"}
    )
    assert [(record.speaker, shown(record)) for record in records] == [
        ("11", "Well,/D my,/E my/E cat,/E uh,/F my dog ba-/E barks."),
        ("11", "And he, she bites,"),
        ("22", "Uh-huh."),
    ]


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{also} (der + {F ä:hm} die) .. <v='ist'>is'</v> {X oh}", "also/D der/E ähm/F die ist oh"),
        ('((<p="ich">i-</p> + ich) will + ) <laughter/> <p>Holz-</p> . <p>-haus</p>', "i-/E ich/E will/E Holzhaus"),
        ("<p>s- sehr <p>gu-</p> -", "s-/E sehr gu-"),
        ("{ F 嗯1 } {BC 对} ( 书 + 书房", "嗯/F 对 书/E 书房"),
    ],
)
def test_duel_markup(markup, expected):
    assert shown(duel.parse(markup)) == expected


def test_textgrid_and_elan_tiers(tmp_path):
    tier = '"IntervalTier"\n"{}"\n0\n1\n1\n0\n1\n"{}"\n'
    grid = 'File type = "ooTextFile short"\n"TextGrid"\n\n0\n1\n<exists>\n2\n'
    grid += tier.format("A-utts", "(ja + ja) gut") + tier.format("Comments", "laut")
    elan = '<D><TIER TIER_ID="B-utts"><ANNOTATION_VALUE>{F äh} rot</ANNOTATION_VALUE></TIER></D>'
    records = read(tmp_path, {"r1/r1.TextGrid": grid, "r2/r2.eaf": elan}, "de")
    assert [(record.speaker, shown(record)) for record in records] == [("r1A", "ja/E ja gut"), ("r2B", "äh/F rot")]


def test_ami(tmp_path):
    def root(body):
        return f'<nite:root xmlns:nite="http://nite.sourceforge.net/">{body}</nite:root>'

    def marked(kind, span):
        return f'<dsfl><nite:pointer href="t#id(ami_dsfl_{kind})"/><nite:child href="w#{span}"/></dsfl>'

    spoken = ["The", "um", "the", "T_V_", "is", "."]
    words = "".join(f'<w nite:id="w{i}" starttime="{i}" endtime="{i}.5">{word}</w>' for i, word in enumerate(spoken))
    [record] = read(
        tmp_path,
        {
            "words/XX1000a.A.words.xml": root(words),
            "segments/XX1000a.A.segments.xml": root('<segment><nite:child href="w#id(w0)..id(w5)"/></segment>'),
            "disfluency/XX1000a.A.disfluency.xml": root(
                marked(19, "id(w0)..id(w1)") + marked(5, "id(w1)") + marked(2, "id(w4)")
            ),
        },
    )
    assert (shown(record), record.start) == ("The/E um/F the TV is.", [0, 1, 2, 3, 4])


def test_rev_takes_pure_deletions_only(tmp_path):
    def nlp(text):
        return "token|speaker|punctuation\n" + "".join(
            f"{w.rstrip('.')}|1|{'.' * w.endswith('.')}\n" for w in text.split()
        )

    files = {
        "verbatim/1.nlp": nlp("Um we we left early. Folks were kinda mad about stuff. It rained you know a lot."),
        "nonverbatim/1.nlp": nlp("We left early. People seemed rather angry over that. It rained a lot."),
    }
    assert list(map(shown, read(tmp_path, files))) == ["Um/F we/E we left early.", "It rained you/D know/D a lot."]


def test_cs2w_and_disfl_qa(tmp_path):
    rows = [{"content": "嗯，他他来", "disfluency_label": "10200"}, {"content": "他来", "disfluency_label": "0"}]
    pairs = {"1": {"disfluent": "Who is the king no the queen?", "original": "Who is the queen?"}}
    pairs["2"] = {"disfluent": "Who um rules?", "original": "Who reigns?"}
    assert list(map(shown, read(tmp_path, {"a.jsonl": "\n".join(map(json.dumps, rows))}, "zh"))) == [
        "嗯，/F 他/E 他 来"
    ]
    assert shown(read(tmp_path, {"b.json": json.dumps(pairs)})[1]) == "Who is the/E king/E no/D the queen?"


def test_converted_records_read_back_the_same(tmp_path):
    [record] = read(tmp_path, {"a.jsonl": '{"text": "Um, we we go.", "clean": "We go.", "speaker": 3}'})
    (tmp_path / "native").write_text(to_line(record))
    assert list(read_records(tmp_path / "native", "en")) == [record]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no annotated words"),
        (b'{"words": ["a"], "labels": ["O"]}\n{"words"', "line 2: not valid JSON"),
        (b'{"words": ["a"], "labels": []}', "line 1: needs .labels"),
        (b'{"words": ["a"], "labels": ["X"]}', "unknown label 'X'"),
        (b'{"words": ["a"], "labels": ["O"], "start": [1, 2]}', "one time for each word"),
        (b"\n\xe4", "line 2: not UTF-8"),
    ],
)
def test_a_bad_corpus_is_named_with_its_line(tmp_path, content, message):
    (tmp_path / "bad.jsonl").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.jsonl.*{message}"):
        read_corpus(tmp_path / "bad.jsonl", "en")


def test_pair_alignment_against_brute_force():
    def preference(kept):
        return sum(not stays for stays, _ in groupby(kept)), [not stays for stays in reversed(kept)]

    chance = random.Random(0)
    for _ in range(500):
        said, clean = chance.choices("ab", k=chance.randrange(9)), chance.choices("ab", k=chance.randrange(5))
        choices = (
            places for places in combinations(range(len(said)), len(clean)) if [said[i] for i in places] == clean
        )
        ways = [[i in places for i in range(len(said))] for places in choices]
        assert kept_places(said, clean) == min(ways, key=preference, default=None)
