from dataclasses import replace
from types import SimpleNamespace

import pytest
from synthetic_speech import corpus

from plainspoken.core.engine import TrainingJob
from plainspoken.core.errors import OptionError
from plainspoken.core.speech import UNSURE
from plainspoken.training.evaluation import crossval


def test_every_utterance_is_labelled_by_a_model_that_never_heard_its_speaker(monkeypatch):
    monkeypatch.setattr(crossval, "train_engine", lambda _, job: {each.speaker for each in job.train + job.dev})
    monkeypatch.setattr(
        crossval, "load_engine", lambda heard, _: SimpleNamespace(label=lambda some: [(each, heard) for each in some])
    )
    speech = corpus(120, rates=[0.1] * 6)
    found = crossval.cross_validate("crf", TrainingJob("xx", speech, speech[:30]), 3)
    assert [shown.words for shown, _ in found] == [each.words for each in speech]
    assert all(shown.speaker not in heard and len(heard) == 4 and not shown.labels for shown, heard in found)


@pytest.mark.parametrize(("folds", "message"), [(1, "at least 2 folds"), (3, "the corpus has 2")])
def test_impossible_folds_are_refused(folds, message):
    with pytest.raises(OptionError, match=message):
        crossval.speaker_folds(corpus(40, rates=[0.1, 0.1]), folds)


@pytest.mark.parametrize(("engine", "expected"), [("m3n", "O"), ("channel", "O"), ("encoder", UNSURE)])
def test_only_the_encoder_is_shown_that_editors_differ(monkeypatch, engine, expected):
    jobs = []
    monkeypatch.setattr(crossval, "train_engine", lambda _, job: jobs.append(job))
    monkeypatch.setattr(crossval, "load_engine", lambda *_: SimpleNamespace(label=list))
    speech = [replace(each, labels=UNSURE * len(each.words)) for each in corpus(20, rates=[0.1, 0.1])]
    crossval.cross_validate(engine, TrainingJob("xx", speech, speech), 2)
    assert {label for job in jobs for each in job.train + job.dev for label in each.labels} == {expected}
    assert speech[0].labels[0] == UNSURE
