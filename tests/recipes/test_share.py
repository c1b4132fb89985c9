import hashlib
from collections import Counter

from plainspoken.core import store
from plainspoken.core.store import Model, open_model, save_model
from recipes.share import share_files


def test_a_file_is_stored_once_and_given_back_when_its_twin_is_rebuilt(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "RESOURCES", tmp_path)
    for name in "ab":
        save_model(Model("en", ["channel"], {"both": b"same", "own": name.encode()}), tmp_path / name / "channel")
    share_files(tmp_path)
    assert [path.read_bytes() for path in (tmp_path / "shared").iterdir()] == [b"same"]
    assert not list(tmp_path.rglob("both"))
    assert dict(open_model(tmp_path / "a" / "channel").files) == {"both": b"same", "own": b"a"}
    save_model(Model("en", ["channel"], {"both": b"new"}), tmp_path / "b" / "channel")
    share_files(tmp_path)
    assert not list((tmp_path / "shared").iterdir())
    assert [open_model(tmp_path / name / "channel").files["both"] for name in "ab"] == [b"same", b"new"]


def test_no_bundled_file_is_stored_twice():
    files = [path for path in store.RESOURCES.rglob("*") if path.is_file()]
    assert max(Counter(hashlib.sha256(path.read_bytes()).digest() for path in files).values()) == 1
