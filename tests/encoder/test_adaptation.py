"""`train --engine encoder`, from a tiny model."""

from pathlib import Path
from random import Random

import pytest
from synthetic_speech import said

import plainspoken
from plainspoken.core.store import open_model, unpack_arrays
from plainspoken.engines import load_engine
from plainspoken.neural.encoder.inputs import WindowReader
from plainspoken.neural.encoder.pieces import PieceTable
from plainspoken.training.api import default_engine
from plainspoken.training.encoder.storage import quantized, restored
from plainspoken.training.mixture import Share

pytest.importorskip("torch")
TINY = Path(__file__).parents[1] / "models" / "format-2" / "encoder"


def house_style(path, mark):
    """The tiny model removes "zap", which it has never met."""
    random, lines = Random(0), []
    for _ in range(150):
        words = [random.choice(slot.split()) for slot in ("mi tu la", "kano vidu hava", "en sur", "domo pomo akvo")]
        words.insert(random.randrange(4), mark)
        lines.append(" ".join(words) + ".\n")
    path.write_text("".join(lines))
    return path


def chance_of_zap(model):
    return load_engine(open_model(model), "encoder").label([said("mi kano zap en domo.")])[0].confidence[2]


def test_it_learns_that_a_word_stays(tmp_path):
    plainspoken.train(
        house_style(tmp_path / "a.marked.txt", "zap"), tmp_path / "model", lang="eo", start=TINY, epochs=8
    )
    assert open_model(tmp_path / "model").engines == ["encoder"]
    assert chance_of_zap(TINY) > 0.7 > 0.3 > chance_of_zap(tmp_path / "model")


@pytest.mark.parametrize(("text", "learns"), [("mi/? zap/? kano/?", False), ("mi/? zap/D kano/?", True)])
def test_words_that_may_go_carry_no_loss(text, learns):
    from plainspoken.training.encoder.fitting import EncoderSchedule, fit_encoder

    files = open_model(TINY).files
    before = restored(unpack_arrays(files["encoder.npz"]))
    mixture = {WindowReader(PieceTable.from_files(files), []): [Share([said(text)], 30)]}
    [after] = fit_encoder(before, mixture, EncoderSchedule(1, rate=0.001), lambda *_: None)
    # Weight decay alone moves it by far less than a step does.
    assert (abs(after["head_output.bias"] - before["head_output.bias"]).max() > 0.001) == learns


def test_another_language_gets_a_channel_of_its_own(tmp_path):
    plainspoken.train(
        house_style(tmp_path / "a.marked.txt", "[D zap]"), tmp_path / "model", lang="fr", start=TINY, epochs=1
    )
    model = open_model(tmp_path / "model")
    assert model.language == "fr"
    assert model.files["lm.npz"] != open_model(TINY).files["lm.npz"]
    assert {path.name for path in model.folder.iterdir()} == {*model.files, "manifest.json"}


def test_the_engine_follows_the_model_to_adapt():
    starts = ("en", "zh", TINY.with_name("hybrid"))
    assert [default_engine({"start": start}) for start in starts] == ["encoder", "encoder", "hybrid"]


def test_stored_weights_survive_another_round_of_storing():
    stored = unpack_arrays(open_model(TINY).files["encoder.npz"])
    again = quantized(restored(stored))
    assert again.keys() == stored.keys()
    assert all(again[name] == pytest.approx(stored[name]) for name in stored)
