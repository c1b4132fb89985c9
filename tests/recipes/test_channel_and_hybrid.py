import json
from dataclasses import replace

import pytest
from synthetic_speech import corpus

from plainspoken import Cleaner
from plainspoken.channel.model import CHANNEL_FILE, LM_FILE
from plainspoken.core.catalog import find_model
from plainspoken.core.store import WORDS_FILE, open_model
from recipes import channel

_SAID = {"en": "We uh see the house.", "de": "Wir äh sehen das haus.", "zh": "我们呃看见一个房子。"}
_MEANT = {"en": "We see the house.", "de": "Wir sehen das haus.", "zh": "我们看见一个房子。"}


@pytest.fixture(scope="module")
def output(corpora, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    channel.main([str(corpora), "--output", str(folder)])
    return folder


@pytest.fixture
def run_hybrid(monkeypatch, tmp_path):
    """Runs the recipe with one epoch of a few sentences."""
    pytest.importorskip("torch")
    from recipes import hybrid

    def fit_briefly(vocabulary, shares, schedule, *rest, fit=hybrid.fit):
        return fit(vocabulary, [replace(each, words=20) for each in shares], replace(schedule, epochs=1), *rest)

    monkeypatch.setattr(hybrid, "fit", fit_briefly)
    return lambda *arguments: hybrid.main([*map(str, arguments), "--checkpoints", str(tmp_path / "checkpoints")])


@pytest.mark.parametrize("language", _SAID)
def test_the_channel_recipe_builds_every_language(output, language):
    assert Cleaner(model=output / language / "channel").clean(_SAID[language]) == _MEANT[language]
    assert open_model(output / language / "channel").training_data


def test_the_hybrid_recipe_builds_on_the_channels_beside_it(corpora, output, run_hybrid):
    run_hybrid(corpora, "--output", output)
    for language in _SAID:
        alone, hybrid = (open_model(output / language / engine).files for engine in ("channel", "hybrid"))
        assert all(alone[name] == hybrid[name] for name in (CHANNEL_FILE, LM_FILE))
        assert Cleaner(model=output / language / "hybrid").clean(_MEANT[language]) == _MEANT[language]
    credited = {name: open_model(output / name / "hybrid").training_data for name in ("en", "en-open")}
    assert [name for name, sources in credited.items() if "Switchboard" in str(sources)] == ["en"]


def test_a_network_can_be_kept(corpora, tmp_path, run_hybrid):
    run_hybrid(corpora, "de", "--keep-networks", "--output", tmp_path)
    kept, bundled = open_model(tmp_path / "de" / "hybrid"), find_model("de", None, "hybrid")[0]
    assert all(kept.files[name] == bundled.files[name] for name in ("network.npz", WORDS_FILE))
    assert kept.settings != bundled.settings


def test_a_new_language_is_one_folder_and_one_entry(tmp_path, monkeypatch, run_hybrid):
    for part, speech in (("train", corpus(200)), ("dev", corpus(20, seed=1))):
        (tmp_path / "talk-xx" / part).mkdir(parents=True)
        rows = [json.dumps({"words": each.words, "labels": each.labels}) for each in speech]
        (tmp_path / "talk-xx" / part / "all.jsonl").write_text("\n".join(rows))
    monkeypatch.setitem(channel.RECIPES, "xx", channel.Recipe(counted={"talk-xx": 1}, dev={"talk-xx": 1}))
    channel.main([str(tmp_path), "xx", "--output", str(tmp_path)])
    run_hybrid(tmp_path, "xx", "--output", tmp_path)
    assert Cleaner(model=tmp_path / "xx" / "channel").clean("mi ehh kano en domo") == "mi kano en domo"
    assert "domo" in open_model(tmp_path / "xx" / "hybrid").files[WORDS_FILE].decode().split()


def test_an_unknown_name_is_refused_before_any_work(capsys):
    with pytest.raises(SystemExit):
        channel.main(["nowhere", "en", "tlh"])
    assert "no recipe for 'tlh'; choose from en, de, zh" in capsys.readouterr().err
