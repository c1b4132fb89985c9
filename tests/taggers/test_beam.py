import json

import numpy as np
import pytest
from synthetic_speech import corpus, said

from plainspoken.core.engine import EngineOptions, TrainingJob, TrainingOptions
from plainspoken.core.store import save_model
from plainspoken.engines import load_engine
from plainspoken.lm.automaton import Trie
from plainspoken.lm.kneser_ney import estimate
from plainspoken.taggers.beam import evaluators, producers
from plainspoken.taggers.beam.decoder import BeamDecoder
from plainspoken.taggers.beam.hypotheses import LONGEST_SENTENCE, Hypotheses, Sentences
from plainspoken.taggers.features.table import WordTable, code
from plainspoken.taggers.labels import to_labels, to_path
from plainspoken.training.engines import train_engine
from plainspoken.training.taggers.confusions import confusable_phrases, tag_classes
from plainspoken.training.taggers.m3n import HeldOut


@pytest.fixture(scope="module")
def engine(models):
    return load_engine(models["beam"], "beam")


def hypotheses(engine, text, *labellings):
    sentences = Sentences(engine.network, [said(text)])
    return Hypotheses(sentences, [0] * len(labellings), [to_path(labels).tobytes() for labels in labellings])


def made(producer, parents):
    return [to_labels(np.frombuffer(path, np.uint8)) for _, path in producer(parents)]


def test_the_repetition_producer_removes_up_to_each_repeat(engine):
    parents = hypotheses(engine, "mi vidu ehh mi la vidu en", "OOOOEOO")
    assert sorted(made(producers.repetition, parents)) == ["EEFOEOO", "OEFEEOO"]


def test_the_confusable_producer_relabels_its_phrases(engine):
    producer = producers.ConfusablePhrases([(["do", "nu"], "OO")])
    assert made(producer, hypotheses(engine, "do nu mi do nu", "FFOFF")) == ["OOOFF", "FFOOO"]


def held_out(texts, found):
    speech = [said(text) for text in texts]
    table = WordTable.of(speech, [word for each in speech for word in each.words])
    truth = to_path("".join(each.labels for each in speech))
    return [HeldOut(table.words, table.columns["tag"], table.starts, to_path(found), truth)]


def test_confusable_phrases_are_the_errors_made_twice_within_an_utterance():
    texts = ["mi vidu/E en/E", "tu/E hava", "la vidu/E en/E", "tu/E kano sur/E"]
    assert confusable_phrases(held_out(texts, "OOO" + "OO" + "OOO" + "OOO")) == [(("vidu", "en"), "EE"), (("tu",), "E")]


def test_a_confusable_phrase_must_occur_twice_in_training_in_however_many_views():
    """Each of these errors is certain, since the rest of the corpus keeps such words."""
    once = [said(f"mi vidu en unu{letter}/E domo.") for letter in "abcdefgh"]
    twice = [said("mi vidu en dufoje/E domo.")] * 2
    kept = [said(f"mi vidu en unu{letter}{other} domo.") for letter in "ijklmnop" for other in "abcdefghij"]
    train = [*kept[:40], *once, *twice, *kept[40:]]
    phrases = json.loads(train_engine("beam", TrainingJob("xx", train, corpus(5))).files["beam.json"])["confusable"]
    assert phrases == [[["dufoje"], "E"]]


def test_the_markers_work_on_the_cleaned_sentence(engine):
    parents = hypotheses(engine, "mi ehh vidu pomo vidu en domo.", "OOOEOOO")
    parents.cleaned.columns["filler"][:] = 0
    assert made(producers.filler_marker, parents) == []
    assert parents.cleaned.columns["filler"].tolist() == [0, 1, 0, 0, 0, 0]
    assert made(producers.edit_marker, parents)[0] == "OFEEOOO"


def test_evaluators_prefer_the_true_labelling(engine):
    batch = hypotheses(engine, "mi vidu vidu en domo.", "OEOOO", "OOOOO", "EEEEE")
    scores = {name: evaluator(batch) for name, evaluator in engine.decoder.evaluators.items()}
    assert all(np.isfinite(each).all() for each in scores.values())
    assert all(each[0] > each[1] for name, each in scores.items() if "share" not in name)
    assert scores["fluent lm"][0] == pytest.approx(-engine.network.lm.cost(["mi", "vidu", "en", "domo"]) / 5)


def test_with_the_network_alone_the_search_returns_its_best_path(engine):
    sentences = Sentences(engine.network, corpus(60, seed=4, rates=[0.4]))
    decoder = BeamDecoder(engine.decoder.producers, {"only": evaluators.m3n_disfluent}, np.ones(1))
    assert np.array_equal(decoder.search(sentences).best(decoder.weights), sentences.chains.viterbi())


def test_plug_ins_improve_a_hypothesis_over_four_iterations(engine, monkeypatch):
    def one_more(parents):
        return [(0, path.replace(b"\0", b"\2", 1)) for path in parents.paths]

    monkeypatch.setattr("plainspoken.taggers.beam.decoder.MARGIN", np.inf)
    decoder = BeamDecoder([one_more], {"more": evaluators.edit_share}, np.ones(1))
    pool = decoder.search(Sentences(engine.network, [said("mi vidu en domo mi tu")]))
    assert to_labels(pool.best(decoder.weights)) == "EEEEOO"


def test_long_speech_is_cut_into_sentences_outside_its_repairs(engine):
    sentences = Sentences(engine.network, [said("mi vidu en vidu en domo. tu hava sur pomo. " * 30)])
    assert np.diff(sentences.starts).max() <= LONGEST_SENTENCE
    assert not sentences.chains.viterbi()[sentences.starts[1:] - 1].any()


def test_each_tag_is_in_one_expert_class_from_the_best_found_to_the_worst():
    parts = held_out(["a/E a/E a/E b/E b/E b/E c/E c/E d"], "EEEEOOOOO")
    classes = tag_classes(parts)
    assert len(classes) == 6 and [classes[0], classes[1]] == [[code("a")], [code("b")]]
    assert sorted(tag for tags in classes for tag in tags) == sorted(map(code, "abcd"))


def test_a_users_language_model_becomes_the_fluent_evaluator(models, tmp_path):
    ngrams = estimate([["mi", "mi", "tu"]] * 3, 2)
    (path := tmp_path / "own.arpa").write_text("".join(ngrams.arpa_lines()))
    engine = load_engine(models["beam"], "beam", EngineOptions(lm=path))
    [found] = engine.decoder.evaluators["fluent lm"](hypotheses(engine, "mi mi tu", "EOO"))
    assert found == pytest.approx(-Trie(ngrams).cost(["mi", "tu"]) / 3, abs=1e-4)


def test_a_channel_is_copied_in_as_one_more_evaluator(tmp_path):
    job = TrainingJob("xx", corpus(60), corpus(20, seed=1))
    save_model(train_engine("channel", job), tmp_path / "channel")
    job.options = TrainingOptions(channel_model=tmp_path / "channel")
    model = train_engine("beam", job)
    (tmp_path / "channel").rename(tmp_path / "gone")
    engine = load_engine(model, "beam")
    right, wrong = engine.decoder.evaluators["channel"](hypotheses(engine, "mi ehh vidu en domo.", "OFOOO", "OOOEO"))
    assert right > wrong
