"""The encoders' recipe, on a tiny corpus and a tiny pretrained file."""

import zlib
from dataclasses import replace

import numpy as np
import pytest

from plainspoken import Cleaner
from plainspoken.core.store import open_model, unpack_arrays
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora.marked import passages
from recipes import labels
from tests.recipes.tiny_pretrained import write_pretrained

pytest.importorskip("torch")

from recipes.encoder import training
from recipes.encoder.__main__ import main
from recipes.encoder.bundling import corpora_behind
from recipes.encoder.mining import surprises
from recipes.encoder.pretrained import Pretrained
from recipes.encoder.stages import BUNDLES, STAGES
from recipes.networks import plans


@pytest.fixture(scope="module")
def pretrained(tmp_path_factory):
    return write_pretrained(tmp_path_factory.mktemp("pretrained") / "tiny.bin")


def test_it_builds_every_model_and_goes_on_after_an_interruption(corpora, pretrained, tmp_path, monkeypatch):
    rounds = []

    def report(stage, done, total):
        rounds.append((done, total))
        if len(rounds) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(training, "report", report)
    for name, stage in STAGES.items():
        monkeypatch.setitem(STAGES, name, replace(stage, depth=2 if name == BUNDLES["en"] else 1))
    folders = ["--output", str(tmp_path), "--checkpoints", str(tmp_path / "checkpoints")]
    arguments = [str(corpora), "--pretrained", str(pretrained), "--scale", "0.001", *folders]
    with pytest.raises(KeyboardInterrupt):
        main(arguments)
    main(arguments)
    assert [done for done, _ in rounds[:3]] == [1, 2, 3]
    files = {name: open_model(tmp_path / name / "encoder").files for name in BUNDLES}
    assert files["de"]["encoder.npz"] == files["zh"]["encoder.npz"] == files["en-open"]["encoder.npz"]
    is_deeper = {name: "layers.1.mix.bias" in unpack_arrays(files[name]["encoder.npz"]) for name in ("en", "de")}
    assert is_deeper == {"en": True, "de": False}
    assert files["en"]["table.npz"] == files["de"]["table.npz"]
    assert Cleaner(model=tmp_path / "de" / "encoder").analyze("Wir sehen das Haus.").word_count == 4


def test_the_open_encoder_owes_nothing_to_switchboard():
    uses = {
        name: any("swda" in each for each in (*corpora_behind(stage), *plans()[name].tuned))
        for name, stage in BUNDLES.items()
    }
    assert uses == {"en": True, "en-open": False, "de": False, "zh": False}


def test_an_utterance_is_as_surprising_as_its_worst_word():
    said = tokenize("we we took the train", "en").utterance
    right, wrong = (replace(said, labels=each) for each in ("EOOOO", "EOOOE"))
    plain, nothing, telling = surprises([right, right.take([]), wrong], "en-open")
    assert nothing == 0 < plain < 0.3 < 0.9 < telling


def test_pruning_keeps_single_characters_and_the_vectors_of_what_stays(pretrained):
    small, large = (Pretrained(pretrained).table(words) for words in (["the"], ["the", "unused"]))
    unknown = small.number("<unk>")
    assert unknown not in map(small.number, ("▁the", "q", "ß", "房", "我们"))
    assert {small.number(piece) for piece in ("▁unused", "▁The", "我們")} == {unknown}
    assert np.array_equal(small.vectors([small.number("我们")]), large.vectors([large.number("我们")]))


def test_no_held_out_sentence_or_case_is_trained_on():
    def key(text):
        return "".join(filter(str.isalnum, text.casefold()))

    trained = {key(text) for path in (labels.TEXT / "contrast").iterdir() for text, _ in passages(path)}
    held = [text for path in (labels.TEXT / "held-out").glob("*.marked.txt") for text, _ in passages(path)]
    for table in (labels.TEXT / "held-out" / "seams.tsv", *(labels.TEXT.parents[1] / "tests" / "text").glob("*.tsv")):
        held += [row.split("\t")[2] for row in table.read_text("utf-8").splitlines()]
    assert len(held) > 1000
    assert trained.isdisjoint(map(key, held))


def test_labels_find_their_passage_and_refuse_another(tmp_path, monkeypatch):
    monkeypatch.setattr(labels, "TEXT", tmp_path)
    for folder in ("labels", "speech"):
        (tmp_path / folder).mkdir()
    (tmp_path / "labels" / "en-train.tsv").write_text(f"a.txt\t2\t4\t14\t{zlib.crc32(b'Um, we we.'):08x}\tF0-2 E4-6\n")
    (tmp_path / "speech" / "a.txt").write_text("First.\nHi. Um, we we.\n")
    [record] = labels.labelled_speech(tmp_path, "en", "train")
    assert (record.words, record.labels) == (["Um,", "we", "we."], ["F", "E", "O"])
    (tmp_path / "speech" / "a.txt").write_text("First.\nHi. Uh, we we.\n")
    with pytest.raises(ValueError, match="not the text that was labelled"):
        list(labels.labelled_speech(tmp_path, "en", "train"))
