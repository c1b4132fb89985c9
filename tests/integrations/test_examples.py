import copy
import runpy
import tomllib
from pathlib import Path

import pytest

from plainspoken import OptionError, clean_file, clean_result

ROOT = Path(__file__).parents[2]


def example(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))


def test_pandas():
    pytest.importorskip("pandas")
    calls = example("pandas_column")["calls"]
    assert calls["clean"].fillna("").tolist() == ["We agree.", "The train is late.", ""]


def test_whisper_result():
    cleaned = example("whisper_result")["cleaned"]
    assert cleaned["text"] == cleaned["segments"][0]["text"] == " We agree."
    assert [(word["word"], word["start"]) for word in cleaned["segments"][0]["words"]] == [
        (" We", 0.8),
        (" agree.", 1.0),
    ]


def test_spacy_finds_the_component_by_entry_point(tmp_path, monkeypatch):
    # The entry point is taken from pyproject.toml, so that an editable install need not be fresh.
    target = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]["spacy_factories"]
    (tmp_path / "plainspoken-0.dist-info").mkdir()
    (tmp_path / "plainspoken-0.dist-info/entry_points.txt").write_text(
        f"[spacy_factories]\nplainspoken = {target['plainspoken']}"
    )
    monkeypatch.syspath_prepend(tmp_path)
    pytest.importorskip("spacy")
    doc = example("spacy_pipeline")["doc"]
    assert doc._.clean_text == "We agree."
    assert [(span.label_, span.text) for span in doc.spans["disfluencies"]] == [("filler", "Um"), ("repetition", "we")]
    assert [token._.disfluency for token in doc] == ["filler", None, "repetition", None, None, None]


def test_a_result_is_not_changed():
    result = [{"start": 0, "end": 1, "text": " um yes", "words": [{"word": " um"}, {"word": " yes"}]}]
    before = copy.deepcopy(result)
    assert clean_result(result)[0]["words"] == [{"word": " yes"}]
    assert result == before


def test_clean_file(tmp_path):
    source, output = tmp_path / "a.txt", tmp_path / "b.txt"
    source.write_text("um yes")
    assert clean_file(source) == b"yes"
    clean_file(str(source), output, to="diff")
    assert output.read_text() == "[-um -]yes\n"
    with pytest.raises(OptionError, match="is an input"):
        clean_file(source, source)
