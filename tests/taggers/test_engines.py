import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from synthetic_speech import corpus, said

import plainspoken
from plainspoken.core.engine import EngineOptions, TrainingJob, TrainingOptions
from plainspoken.core.errors import InputError, ModelError, OptionError
from plainspoken.core.speech import Utterance
from plainspoken.core.store import save_model
from plainspoken.engines import load_engine
from plainspoken.taggers import windows
from plainspoken.taggers.features import pos
from plainspoken.training.engines import train_engine
from plainspoken.training.evaluation.metrics import count
from plainspoken.training.taggers.pos import train_perceptron

each_engine = pytest.mark.parametrize("name", ["crf", "crf-ilp", "m3n", "beam"])


@each_engine
def test_an_engine_learns_a_new_language_with_all_four_labels(models, name):
    speech = corpus(150, seed=2)
    found = load_engine(models[name], name).label([replace(each, labels="") for each in speech])
    gold, labels = "".join(each.labels for each in speech), "".join(each.labels for each in found)
    assert all(count(gold, labels, kind).f1 > 90 for kind in "FDE")
    confidence, removed = np.concatenate([each.confidence for each in found]), np.array(list(gold)) != "O"
    assert 0 <= confidence.min() <= confidence.max() <= 1 and np.square(confidence - removed).mean() < 0.03


@each_engine
def test_odd_utterances_get_the_labels_they_get_alone(models, name):
    engine, empty = load_engine(models[name], name), Utterance([], "", "")
    odd = [empty, said("ehh"), said("ehh ehh"), empty, said("- \ud800 ñ 42"), said("mi " * 120), *corpus(3), empty]
    found = engine.label(odd)
    assert (
        [len(each.labels) for each in found]
        == [len(each.confidence) for each in found]
        == [len(each.words) for each in odd]
    )
    assert [each.labels for each in found] == [engine.label([each])[0].labels for each in odd]
    assert engine.label([]) == []


@each_engine
def test_windows_do_not_show_in_the_labels(models, name, monkeypatch):
    engine, long = load_engine(models[name], name), said("mi ehh vidu en vidu en domo. la hava sur p- pomo. " * 40)
    [whole] = engine.label([long])
    monkeypatch.setattr(windows, "WINDOW", 101)
    assert engine.label([long])[0].labels == whole.labels and "E" in whole.labels


@pytest.mark.parametrize("name", ["crf-ilp", "beam"])
@pytest.mark.parametrize("text", ["mi", "ehh/F", "m-/E"])
def test_one_word_is_enough_to_train_on(name, text):
    model = train_engine(name, TrainingJob("xx", [said(text)]))
    assert model.engines[0] == name and len(load_engine(model, name).label(corpus(1))[0].labels) >= 4


@pytest.mark.parametrize("name", ["crf", "m3n"])
def test_training_is_deterministic_and_needs_words(name):
    first, second = (train_engine(name, TrainingJob("xx", corpus(20))) for _ in range(2))
    assert first.files == second.files
    with pytest.raises(InputError, match="no words"):
        train_engine(name, TrainingJob("xx", [Utterance([], "", "")]))


def test_pauses_are_learnt_from_word_times():
    def timed(pause_after):
        utterance = said(" ".join(word + "/E" * (at == pause_after) for at, word in enumerate("abcde")))
        utterance.start = [at + (at > pause_after) / 2 for at in range(5)]
        utterance.end = [start + 1 for start in utterance.start]
        return utterance

    speech = [timed(at) for at in range(4)]
    engine = load_engine(
        train_engine("m3n", TrainingJob("xx", speech * 30, speech, options=TrainingOptions(vary_views=False))), "m3n"
    )
    assert [each.labels for each in engine.label(speech)] == [each.labels for each in speech]


def test_a_users_tags_vectors_and_parallel_text_go_into_the_model(tmp_path):
    texts = {"tagged_text": "1\tmi\t_\tPRON\t_\n", "word_vectors": "mi 1 0\ntu 0 1\n", "parallel_text": "mi\tI\n" * 3}
    for option, text in texts.items():
        (tmp_path / option).write_text(text)
    job = TrainingJob("xx", corpus(20), options=TrainingOptions(**{option: tmp_path / option for option in texts}))
    model = train_engine("crf", job)
    assert {"tagger.npz", "clusters.json", "translations.npz"} <= set(model.files)
    assert "cluster@0" in load_engine(model, "crf").crf.chain.templates[0].texts
    with pytest.raises(OptionError, match="only one of the two"):
        train_engine("crf", replace(job, options=TrainingOptions(parallel_text=Path("a"), phrase_table=Path("b"))))


@pytest.mark.parametrize("name", ["crf", "crf-ilp", "m3n"])
def test_a_foreign_language_model_is_refused(models, name):
    with pytest.raises(OptionError, match="--lm"):
        load_engine(models[name], name, EngineOptions(lm=Path("other.arpa")))


@pytest.mark.parametrize("name", ["crf-ilp", "beam"])
def test_any_damaged_file_is_a_model_error(models, name):
    for file in models[name].files:
        with pytest.raises(ModelError, match="damaged model"):
            load_engine(replace(models[name], files={**models[name].files, file: b"[1]"}), name)


@each_engine
@pytest.mark.parametrize(
    ("language", "text", "clean"),
    [
        ("en", "Um, we we need the, the b- blue one.", "We need the blue one."),
        ("de", "Ich habe ähm ich habe den Schlüssel gefunden.", "Ich habe den Schlüssel gefunden."),
        ("zh", "呃，我们我们明天去北京。", "我们明天去北京。"),
    ],
)
def test_the_bundled_models_clean(name, language, text, clean):
    cleaner = plainspoken.Cleaner(lang=language, engine=name)
    assert [cleaner.analyze(each).text for each in (text, clean)] == [clean, clean]


_LABEL = """
import json, sys
from pathlib import Path
from synthetic_speech import corpus
from plainspoken.core.store import open_model
from plainspoken.engines import load_engine
from plainspoken.training.engines import train_engine
from plainspoken.core.engine import TrainingJob
from plainspoken.taggers.features import kernels
from plainspoken.taggers.features import pos
assert kernels.__file__.endswith(".py")
speech = corpus(2, seed=6, rates=[0.4])
engines = [load_engine(open_model(Path(name)), name) for name in ("crf", "beam")]
tags = pos.Perceptron(Path("tagger.npz").read_bytes()).tag(speech)
print(json.dumps([tags, [each.labels for engine in engines for each in engine.label(speech)], "torch" in sys.modules]))
"""


def test_the_kernels_also_run_uncompiled(models, tmp_path):
    left_out = shutil.ignore_patterns("*.so", "*.pyd", "*.c", "resources")
    shutil.copytree(Path(plainspoken.__file__).parent, tmp_path / "plainspoken", ignore=left_out)
    shutil.copy(Path(__file__).parents[1] / "synthetic_speech.py", tmp_path)
    tagger = train_perceptron([[(word, word[-1]) for word in each.words] for each in corpus(10)])
    (tmp_path / "tagger.npz").write_bytes(tagger)
    speech, expected = corpus(2, seed=6, rates=[0.4]), []
    for name in ("crf", "beam"):
        save_model(models[name], tmp_path / name)
        expected += [each.labels for each in load_engine(models[name], name).label(speech)]
    found = json.loads(subprocess.check_output([sys.executable, "-c", _LABEL], cwd=tmp_path))
    assert found == [pos.Perceptron(tagger).tag(speech), expected, False]
