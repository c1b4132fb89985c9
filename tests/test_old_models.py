"""Tiny models of every format version, trained on synthetic speech, must open and decide as they did.

A failure here means that a feature's definition changed under users' models: migrate them, and add a new version.
"""

import hashlib
import json
from pathlib import Path

import pytest
from synthetic_speech import said

from plainspoken.core.catalog import ENGINES
from plainspoken.core.store import FORMAT_VERSION, RESOURCES, RETIRED, open_model
from plainspoken.engines import load_engine

MODELS = Path(__file__).with_name("models")
FIRST_VERSION = {"encoder": 2}


@pytest.mark.parametrize(
    ("version", "engine"),
    [(version, engine) for engine in ENGINES for version in range(FIRST_VERSION.get(engine, 1), FORMAT_VERSION + 1)],
)
def test_an_old_model_decides_as_it_did(version, engine):
    folder = MODELS / f"format-{version}"
    recorded = json.loads((folder / "decisions.json").read_text())
    model = open_model(folder / recorded[engine]["folder"])
    decided = load_engine(model, engine).label([said(text) for text in recorded["speech"]])
    assert [each.labels for each in decided] == recorded[engine]["labels"]
    confidence = [chance for each in decided for chance in each.confidence]
    assert confidence == pytest.approx(recorded[engine]["confidence"], abs=0.03)


@pytest.mark.parametrize(
    ("language", "checksum"), [("en", "6ac87d346805"), ("de", "324090a32a63"), ("zh", "138d13fac852")]
)
def test_a_beam_that_only_names_a_bundled_channel_gets_the_one_of_its_time(language, checksum):
    assert hashlib.sha256(open_model(RESOURCES / RETIRED / language).files["channel.npz"]).hexdigest()[:12] == checksum
    model = open_model(MODELS / "format-1" / "beam")
    settings = json.loads(model.files["beam.json"]) | {"channel": {"bundled": language}}
    settings["weights"]["channel"] = 0.4
    model.files = {**model.files, "beam.json": json.dumps(settings).encode()}
    channel = load_engine(model, "beam").decoder.evaluators["channel"].engine.channel
    assert channel.general.weights.mixing == "mean"
