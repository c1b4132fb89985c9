import json
from dataclasses import replace

import pytest
from synthetic_speech import said

from plainspoken.core.store import open_model, save_model
from plainspoken.engines import load_engine
from plainspoken.training.taggers.clusters import read_vectors
from recipes import data, pos_tags, taggers
from recipes.tagger_plans import PLANS


@pytest.fixture(scope="module")
def built(corpora, tmp_path_factory):
    pytest.importorskip("torch")
    output = tmp_path_factory.mktemp("resources")
    # The contrast sentences come with the project, and are a hundred times the size of the tiny corpora.
    with pytest.MonkeyPatch.context() as patch:
        for language, plan in PLANS.items():
            amounts = {name: 0 if name.startswith("contrast") else 30 for name in plan.as_written}
            patch.setitem(PLANS, language, replace(plan, as_written=amounts))
        taggers.main([str(corpora), "--output", str(output)])
    return output


@pytest.mark.parametrize("engine", ["crf", "beam"])
@pytest.mark.parametrize(
    ("language", "text"), [("en", "we uh see the house"), ("de", "wir äh sehen das haus"), ("zh", "我 们 呃 看 见")]
)
def test_the_recipe_builds_every_bundled_tagger(built, language, text, engine):
    model, speech = open_model(built / language / engine), said(text)
    [found] = load_engine(model, engine).label([speech])
    assert found.labels == "".join("F" if word in ("uh", "äh", "呃") else "O" for word in speech.words)
    assert set(data.sources([*PLANS[language].train, *PLANS[language].as_written])) <= set(model.training_data)
    assert ("tagger.npz" in model.files) == (language != "zh")
    assert ({"clusters.json", "translations.npz"} <= set(model.files)) == (engine == "crf")


def test_retuning_restores_the_weights_of_a_decoder(corpora, built, tmp_path):
    model = open_model(built / "de" / "beam")
    untuned = json.dumps({**json.loads(model.files["beam.json"]), "weights": {}, "sharpness": 9}).encode()
    save_model(replace(model, files={**model.files, "beam.json": untuned}), tmp_path / "de" / "beam")
    taggers.main([str(corpora), "--output", str(tmp_path), "--lang", "de", "--retune"])
    assert open_model(tmp_path / "de" / "beam").files == model.files


def test_the_english_tagger_is_scored_on_the_development_calls(corpora, capsys):
    pos_tags.main(corpora)
    assert float(capsys.readouterr().out.split()[-1]) > 80


def test_printed_word_vectors_can_be_trained_with(corpora, capsys, tmp_path):
    pytest.importorskip("torch")
    from recipes import word_vectors

    word_vectors.main(corpora, "de")
    (tmp_path / "vectors.txt").write_text(capsys.readouterr().out, "utf-8")
    words, vectors = read_vectors(tmp_path / "vectors.txt", "de")
    assert "haus" in words and "äh" not in words and vectors.shape == (len(words), word_vectors.WIDTH)
