"""Development data may tune a model's weights and thresholds. Nothing else of it may be stored, not even as a hash."""

import json
from pathlib import Path
from random import Random

import pytest
from synthetic_speech import corpus, said

from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.core.store import open_model
from plainspoken.training.engines import train_engine

TINY_ENCODER = Path(__file__).with_name("models") / "format-2" / "encoder"
# Unknown words with labels that no model could guess, often enough to pass any pruning.
SECRETS = [said("mi sekreta/E vorto/E vidu kaŝita/D en domo.", "speaker9")] * 12
# With fewer words than a word vector has dimensions, the network's vectors would differ from run to run.
FLUENT = [said(" ".join(f"w{number}" for number in Random(seed).sample(range(60), 6))) for seed in range(40)]


def without_fractions(text):
    return json.loads(text, parse_float=lambda _: None)


def stored(engine, dev):
    options = TrainingOptions(epochs=1, start=open_model(TINY_ENCODER) if engine == "encoder" else None)
    model = train_engine(engine, TrainingJob("xx", corpus(20), dev, FLUENT, options=options))
    files = {name: without_fractions(data) if name.endswith(".json") else data for name, data in model.files.items()}
    return {**files, "settings": without_fractions(json.dumps(model.settings))}


# `crf-ilp` and `m3n` are trained as parts of `crf` and `beam`.
@pytest.mark.parametrize("engine", ["channel", "crf", "beam", "hybrid", "encoder"])
def test_other_development_data_changes_only_tuned_numbers(engine, monkeypatch):
    if engine in ("hybrid", "encoder"):
        pytest.importorskip("torch")
        # Choosing among the rounds is what development data is for, so here the last round always wins.
        monkeypatch.setattr("plainspoken.training.encoder.adaptation.surprise", lambda *_: 0)
    plain, secret = stored(engine, corpus(12, seed=1)), stored(engine, corpus(12, seed=2) + SECRETS)
    assert [name for name in plain | secret if plain.get(name) != secret.get(name)] == []
