import json
import math

import pytest
from synthetic_speech import corpus

from plainspoken.cli.main import run


def write_lines(path, rows):
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return str(path)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds a model of a made-up language, trained through the command line, and its language model as ARPA."""
    folder = tmp_path_factory.mktemp("trained")
    speech = corpus(600, rates=(0.05, 0.5))
    train = write_lines(
        folder / "train.jsonl", [{"words": u.words, "labels": u.labels, "speaker": u.speaker} for u in speech]
    )
    flags = ["--clusters", "--order", "4", "--write-arpa", str(folder / "own.arpa"), "-o", str(folder / "model")]
    assert run(["train", train, "--lang", "xx", "--engine", "channel", *flags]) == 0
    return folder


@pytest.fixture
def call(capsys):
    def call(*arguments, status=0):
        assert run(list(map(str, arguments))) == status
        out, err = capsys.readouterr()
        assert not status or err.count("\n") == 1
        return err if status else out

    return call


def test_explain(folder, call):
    model = ("--model", folder / "model")
    shown = call("explain", *model, "Mi mi ehh kano en domo.")
    assert all(name in shown for name in ("LM", "length", "position", "fragment", "context", "history", "repetition"))
    assert "[Mi/E] mi [ehh/F] kano en domo" in shown
    assert shown.endswith("Cleaned: Mi kano en domo.\n")
    found = json.loads(
        call("explain", *model, "--lm", folder / "own.arpa", "--cluster", "M", "--json", "-n", 3, "mi mi kano")
    )
    assert (found["cluster"], len(found["candidates"])) == ("M", 3)
    assert found["decisions"][0]["submodels"]["fragment"] is None
    assert found["decisions"][0]["submodels"]["repetition"] > 0.5
    assert "0 words" in call("explain", *model, "...", status=1)
    assert "no such language model" in call("explain", *model, "--lm", folder / "absent", "mi", status=1)


def test_perplexity(folder, call, tmp_path):
    (tmp_path / "text").write_text("Mi mi kano en domo.\n\nla zzz\n")
    score = ("perplexity", tmp_path / "text", "--model", folder / "model", "--json")
    plain = json.loads(call(*score))
    assert (plain["tokens"], plain["unknown"]) == (9, 1)
    assert plain["perplexity"] == pytest.approx(math.exp(plain["cost"] / 9))
    assert json.loads(call(*score, "--restarts", "anywhere"))["score"] <= plain["perplexity"]
    assert "perplexity" in json.loads(call(*score, "--restarts", "anywhere", "--mixture", "--lm", folder / "own.arpa"))
    (tmp_path / "text").write_text("\n")
    assert "text: no words" in call(*score, status=1)
    (tmp_path / "text").write_bytes(b"mi\n\xff\n")
    assert "line 2: not UTF-8" in call(*score, status=1)


def test_rescore_weighs_the_language_model_against_scores_or_ranks(folder, call, tmp_path):
    hypotheses = ["domo en kano mi", "mi kano en domo"]
    rows = [{"hypotheses": hypotheses, "id": 7}, {"hypotheses": hypotheses, "scores": [0, -500]}, {"hypotheses": []}]
    rescore = ("rescore", write_lines(tmp_path / "lists", rows), "--model", folder / "model")
    found = [json.loads(line) for line in call(*rescore).splitlines()]
    assert found[0] == {**rows[0], "best": hypotheses[1], "ranking": [1, 0]}
    assert [each["ranking"] for each in found[1:]] == [[0, 1], []]
    assert json.loads(call(*rescore, "--lm-weight", 0).splitlines()[0])["ranking"] == [0, 1]
    for bad in (
        {},
        {"hypotheses": [1]},
        {"hypotheses": ["a"], "scores": []},
        {"hypotheses": ["a"], "scores": [math.nan]},
    ):
        write_lines(tmp_path / "lists", [rows[0], bad])
        assert "lists, line 2" in call(*rescore, status=1)


def test_align(call, tmp_path):
    said = [("A", "we we agree", "EOO"), ("B", "uh so do I", "FOOO")]
    manual = write_lines(
        tmp_path / "manual.jsonl", [{"speaker": s, "words": w.split(), "labels": x} for s, w, x in said]
    )
    heard = [
        {"speaker": "B", "words": ["%HESITATION", "so", "do", "I"], "start": [0, 1, 2, 3], "end": [1, 2, 3, 4]},
        {"speaker": "A", "words": ["he", "we", "agree"]},
    ]
    found = call("align", manual, write_lines(tmp_path / "heard.jsonl", heard), "--lang", "en")
    assert [json.loads(line) for line in found.splitlines()] == [
        {**row, "labels": list(labels)} for row, labels in zip(heard, ("FOOO", "EOO"), strict=True)
    ]
    (tmp_path / "heard.srt").write_text("1\n00:00:01,000 --> 00:00:02,000\nWe, we agreed.\n")
    align = ("align", manual, tmp_path / "heard.srt", "--lang", "en")
    call(*align, "--speaker", "A", "-o", tmp_path / "out.jsonl")
    assert json.loads((tmp_path / "out.jsonl").read_text())["labels"] == list("EOO")
    assert "it names A, B" in call(*align, "--speaker", "C", status=1)
    assert "same recording" in call(*align, "--speaker", "B", status=1)
    assert "also an input" in call(*align, "-o", manual, status=2)
