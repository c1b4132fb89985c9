import json

import pytest

from plainspoken import InputError
from plainspoken.cli.main import run
from plainspoken.training.corpora import read_corpus

LINES = "# a comment\n[F Um], [E we] we sent it [E to Leeds], [D I mean], to York. [? So] [laughter] done.\n\n"


@pytest.mark.parametrize(("unsure", "labels"), [("O", "FEOOOEEDDOOOO"), ("?", "FEOOOEEDDOO?O")])
def test_marked_text_is_a_corpus(tmp_path, unsure, labels):
    (tmp_path / "a.marked.txt").write_text(LINES)
    [utterance] = read_corpus(tmp_path, "en", unsure)
    assert (utterance.labels, utterance.marks) == (labels, ",     , , . .")


def test_mandarin_is_marked_by_character(tmp_path):
    (tmp_path / "a.marked.txt").write_text("经[E 济]济[F 嗯]很好。", "utf-8")
    assert read_corpus(tmp_path, "zh")[0].labels == "OEOFOO"


def test_an_open_bracket_names_its_line(tmp_path):
    (tmp_path / "a.marked.txt").write_text("Fine.\n[E we we agree\n")
    with pytest.raises(InputError, match="line 2: a bracket"):
        read_corpus(tmp_path, "en")


def test_words_that_may_go_are_not_scored(tmp_path, capfd):
    (tmp_path / "a.marked.txt").write_text("[F Um], the train is [? uh] late.")
    assert run(["evaluate", str(tmp_path), "--lang", "en", "--engine", "channel", "--json"]) == 0
    overall = json.loads(capfd.readouterr().out)["overall"]
    assert (overall["precision"], overall["recall"], overall["wanted"]) == (100, 100, 1)
