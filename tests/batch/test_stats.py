import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest


@pytest.fixture(autouse=True)
def talk(cli):
    Path("talk.csv").write_text("speaker,text\n=A1 $x$ <b>,Um we we go. Yes.\nBen,Fine.\n")


def test_rates_by_speaker_and_kind(cli):
    figures = json.loads(cli("stats", "talk.csv", "--to", "json")[1])
    first, second = figures["speakers"]
    assert (first["words"], first["utterances"], first["counts"]["filler"]) == (5, 2, 1)
    assert (first["per_100_words"]["repetition"], first["per_100_words"]["total"]) == (20, 40)
    assert (second["speaker"], second["per_100_words"]["total"]) == ("Ben", 0)
    assert cli("stats", "talk.csv")[1].splitlines()[-1].split() == [
        "(all)",
        "6",
        "3",
        "16.67",
        "0.00",
        "16.67",
        *["0.00"] * 3,
        "33.33",
    ]


def test_a_name_is_no_formula(cli):
    rows = list(csv.DictReader(io.StringIO(cli("stats", "talk.csv", "--to", "csv")[1])))
    assert rows[0]["speaker"] == "'=A1 $x$ <b>"


def test_the_figure(cli):
    pytest.importorskip("matplotlib")
    assert [cli("stats", "talk.csv", "--figure", name)[0] for name in ("a.svg", "a.png", "a.gif")] == [0, 0, 2]
    labels = [node.text for node in ElementTree.parse("a.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert labels[:2] == ["Ben", "=A1 $x$ <b>"]
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_a_bad_file_is_left_out(cli):
    status, output, errors = cli("stats", "missing.txt", "talk.csv")
    assert (status, "Ben" in output, "missing.txt" in errors) == (1, True, True)


def test_a_name_that_is_not_unicode_stays_escaped_in_json(cli):
    Path("talk.jsonl").write_text(json.dumps({"speaker": "J\udcf6rg", "text": "Um yes."}) + "\n")
    status, out, _ = cli("stats", "talk.jsonl", "--to", "json")
    assert (status, json.loads(out)["speakers"][0]["speaker"]) == (0, "J\udcf6rg")
