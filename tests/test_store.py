import json

import pytest

from plainspoken import ModelError
from plainspoken.core.store import MANIFEST, Model, Source, open_model, save_model


@pytest.fixture
def folder(tmp_path):
    save_model(Model("eo", ["channel"], {"a.bin": b"abc"}, {"n": 1}, [Source("mine", "CC0")]), tmp_path / "model")
    return tmp_path / "model"


def rewrite(folder, **changes):
    (folder / MANIFEST).write_text(json.dumps(json.loads((folder / MANIFEST).read_text()) | changes))


def test_round_trip(folder):
    model = open_model(folder)
    assert (model.language, dict(model.files), model.settings) == ("eo", {"a.bin": b"abc"}, {"n": 1})
    assert model.training_data == [Source("mine", "CC0")]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda folder: (folder / "a.bin").write_bytes(b"ab"), "a.bin: damaged"),
        (lambda folder: (folder / "a.bin").unlink(), "a.bin: .*incomplete"),
        (lambda folder: (folder / MANIFEST).unlink(), "half-written"),
        (lambda folder: (folder / MANIFEST).write_text("{"), "damaged manifest"),
        (lambda folder: rewrite(folder, format_version=99), "newer"),
        (lambda folder: rewrite(folder, files={"../a.bin": ""}), "outside the folder"),
    ],
)
def test_damage_is_named(folder, damage, message):
    damage(folder)
    with pytest.raises(ModelError, match=message):
        dict(open_model(folder).files)


def test_saving_replaces_a_model_but_nothing_else(folder):
    save_model(Model("eo", ["crf"], {"b.bin": b"new"}), folder)
    assert sorted(path.name for path in folder.parent.rglob("*")) == ["b.bin", MANIFEST, "model"]
    (folder / "notes.txt").write_text("mine")
    with pytest.raises(ModelError, match="notes"):
        save_model(Model("eo", ["crf"], {}), folder)


def test_a_failed_save_leaves_the_old_model(folder, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(ModelError, match="No space"):
        save_model(Model("eo", ["crf"], {"b.bin": b"new"}), folder)
    assert dict(open_model(folder).files) == {"a.bin": b"abc"}
    assert list(folder.parent.iterdir()) == [folder]
