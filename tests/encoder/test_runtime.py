"""The encoder's input, its graph and its windows."""

import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
import pytest

from plainspoken import Cleaner, ModelError
from plainspoken.core.catalog import find_model
from plainspoken.core.store import open_model, save_model, unpack_arrays
from plainspoken.neural.encoder.inputs import TAG_SCORES, WindowReader
from plainspoken.neural.encoder.pieces import PieceTable, expand
from plainspoken.neural.encoder.runtime import GRAPH_FILE, WEIGHTS_FILE, Encoder
from plainspoken.text.tokens import tokenize

TINY = Path(__file__).parents[1] / "models" / "format-2" / "encoder"
_WORDS = [
    "we",
    "the",
    "um",
    "th-",
    "Donaudampfschifffahrt",
    "我们",
    "們",
    "𠀀",
    "ǃxóõ",
    "Привет",
    "3.5",
    "www.a.b/\udc80x",
]


@pytest.fixture(scope="module")
def files():
    return find_model("en-open", None, "encoder")[0].files


@pytest.fixture(scope="module")
def encoder(files):
    return Encoder(files, ["um", "uh"])


def babble(random, size):
    text = "".join(random.choice(_WORDS) + random.choice(["", " ", " ", ", ", ". ", "… "]) for _ in range(size))
    return tokenize(text, "zh").utterance


def test_four_bit_numbers_expand_as_they_were_packed():
    numbers = np.random.default_rng(0).integers(-8, 8, (3, 2, 32))
    nibbles = ((numbers[..., :16] + 8) | (numbers[..., 16:] + 8) << 4).astype(np.uint8)
    assert np.array_equal(expand(nibbles, np.full((3, 2), 0.5, np.float16)), numbers.reshape(3, 64) / 2)


def test_any_words_find_their_pieces_within_the_positions(files):
    reader, random = WindowReader(PieceTable.from_files(files), []), Random(0)
    for _ in range(100):
        utterance = babble(random, random.randrange(1, 30))
        hidden = {at for at in range(len(utterance.words)) if random.random() < 0.2}
        window = reader.read(utterance, hidden)
        assert len(window.places) == len(window.words) == len(utterance.words)
        assert list(window.places) == sorted(window.places)
        assert window.places[-1] < len(window.pieces) - 1 <= 4 * len(utterance.words) + 1
        features = window.words[:, window.pieces.shape[1] :]
        assert np.allclose(window.piece_features.sum(axis=0), features.sum(axis=0))


def test_names_and_other_scripts_keep_their_characters(files):
    table = PieceTable.from_files(files)
    pieces = [piece for word in ("łukasz", "привет", "서울", "ελλάδα") for piece in table.of_word(word)]
    assert table.number("<unk>") not in [*pieces, *(piece for piece, _ in table.of_characters("臺灣的鄭小姐"))]


def test_a_hidden_mark_leaves_no_trace(encoder):
    texts = ("we left early it rained", "we left early, it rained", "we left early. it rained")
    assert len({encoder.guess(tokenize(text, "en").utterance, [2])[0] for text in texts}) == 1


def test_the_graph_computes_what_pytorch_does(files, encoder):
    torch = pytest.importorskip("torch")
    from plainspoken.training.encoder.storage import restored
    from plainspoken.training.encoder.tagger import EncoderTagger

    texts = [
        "So, um, we we took the b- bus, I mean the train.",
        "Well I think that that is, uh, what they they said.",
        "我我们明天见",
    ]
    speech = [tokenize(text, "en").utterance for text in texts]
    speech[:2] = [each.take(range(11)) for each in speech[:2]]
    reader = WindowReader(PieceTable.from_files(files), ["um", "uh"])
    windows = list(map(reader.read, speech))
    with torch.no_grad():
        scores = EncoderTagger(restored(unpack_arrays(files[WEIGHTS_FILE]))).eval()([windows[:2], windows[2:]])
    gaps = np.abs(scores[:, TAG_SCORES].softmax(1).numpy() - np.exp(-encoder(speech))).max(axis=1)
    assert gaps.mean() < 0.02 and gaps.max() < 0.2


def test_no_utterance_sways_another(encoder):
    speech = [babble(Random(size), size) for size in (0, 1, 7, 7, 150)]
    assert np.array_equal(encoder(speech), np.concatenate([encoder([each]) for each in speech]))


def test_a_repeat_is_found_wherever_the_windows_are_cut(encoder):
    filler = [
        "the",
        "farmers",
        "brought",
        "their",
        "grain",
        "to",
        "market",
        "early",
        "and",
        "sold",
        "it",
        "well",
        "before",
        "noon",
        "because",
        "prices",
        "were",
        "high",
    ]
    others = [
        "a",
        "quiet",
        "student",
        "reads",
        "old",
        "letters",
        "in",
        "some",
        "library",
        "while",
        "rain",
        "falls",
        "on",
        "roofs",
        "of",
        "that",
        "town",
    ]
    for at in range(57, 66):
        words = [*((filler + others) * 2)[-at:], "we", "we", "agree", *((others + filler) * 2)[: 119 - at]]
        goes = 1 - np.exp(-encoder([tokenize(" ".join(words), "en").utterance])[:, 0])
        assert len(goes) == len(words)
        assert goes[at] > 0.5 > goes[at + 1]


def test_a_damaged_graph_is_a_model_error(tmp_path):
    model = open_model(TINY)
    model.files = {**model.files, GRAPH_FILE: b"not a graph"}
    save_model(model, tmp_path / "model")
    with pytest.raises(ModelError, match="damaged model"):
        Cleaner(model=tmp_path / "model").clean("mi mi kano")


def test_cleaning_is_silent_and_needs_neither_pytorch_nor_telemetry():
    script = "import json, os, sys, plainspoken as p; print(json.dumps([p.clean('Um, we we agree.', 'en'), "
    script += "os.environ['ORT_DISABLE_TELEMETRY'], sorted({'torch', 'onnx', 'onnxruntime'} & set(sys.modules))]))"
    environment = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=environment, check=True)
    assert (json.loads(done.stdout), done.stderr) == (["We agree.", "1", ["onnxruntime"]], b"")
