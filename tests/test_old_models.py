"""Tiny models of every format version, trained on synthetic speech, must open and decide as they did.

A failure here means that a feature's definition changed under users' models: migrate them, and add a new version.
"""

import json
from pathlib import Path

import pytest
from synthetic_speech import said

from plainspoken.core.catalog import ENGINES
from plainspoken.core.store import FORMAT_VERSION, open_model
from plainspoken.engines import load_engine

MODELS = Path(__file__).with_name("models")


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("engine", ENGINES)
def test_an_old_model_decides_as_it_did(version, engine):
    folder = MODELS / f"format-{version}"
    recorded = json.loads((folder / "decisions.json").read_text())
    model = open_model(folder / recorded[engine]["folder"])
    decided = load_engine(model, engine).label([said(text) for text in recorded["speech"]])
    assert [each.labels for each in decided] == recorded[engine]["labels"]
    confidence = [chance for each in decided for chance in each.confidence]
    assert confidence == pytest.approx(recorded[engine]["confidence"], abs=0.03)
