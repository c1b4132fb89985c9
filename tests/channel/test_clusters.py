import pytest
from synthetic_speech import corpus, said

from plainspoken.channel.clusters import Habits, annotated_habits, group_speakers
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions, TrainingJob, TrainingOptions
from plainspoken.core.errors import InputError, OptionError
from plainspoken.training.channel.training import count_channel, count_clusters, train_channel
from plainspoken.training.views import joined

RATES = (0.05, 0.5, 0.1, 0.4)


@pytest.fixture(scope="module")
def clustered():
    trained = train_channel(TrainingJob("xx", corpus(1200, rates=RATES), options=TrainingOptions(clusters=2)))
    return Channel.from_model(trained.to_model("xx", ["channel"]))


def habits(*rates):
    return [Habits(100, 800, round(100 * rate)) for rate in rates]


def test_a_disfluency_is_a_run_of_deleted_words():
    found = annotated_habits([said("a/E ehh/F a b/F", "x"), said("ehh/F c", "x"), said("ehh/F"), said("", "x")])
    assert found == {"x": Habits(utterances=2, words=6, disfluencies=3)}


def test_thresholds():
    assert group_speakers(habits(0.2, 0.4, 1.5)).thresholds == [1]
    assert group_speakers(habits(0.2, 0.4, 1.5), threshold="median").thresholds == [0.4]
    assert group_speakers(habits(0.2, 0.4, 1.5), threshold="0.3").assign(habits(0.4)[0]) == "M"
    assert group_speakers(habits(0.1, 0.3, 1.0, 1.2, 2.9, 3.1), 3).thresholds == pytest.approx([0.65, 2.05])


@pytest.mark.parametrize(
    ("rates", "arguments", "error", "message"),
    [
        ((0.2, 0.4), (), InputError, "would be empty"),
        ((0.2, 0.2, 0.2), (3,), InputError, "would be empty"),
        ((0.2,), (), InputError, "speakers"),
        ((0.2, 2), (2, "often"), OptionError, "number"),
        ((0.2, 1, 2), (3, "1"), OptionError, "two groups"),
    ],
)
def test_impossible_groupings_are_refused(rates, arguments, error, message):
    with pytest.raises(error, match=message):
        group_speakers(habits(*rates), *arguments)


def test_new_speakers_are_placed_by_their_speech_however_it_is_cut(clustered):
    engine, speech = ChannelEngine(clustered), corpus(200, seed=1, rates=(0.5, 0.05))
    lines = [joined([each for each in speech if each.speaker == name]) for name in ("speaker0", "speaker1")]
    for utterances in (speech, lines):
        found = {(each.speaker, one.cluster) for each, one in zip(utterances, engine.label(utterances), strict=True)}
        assert found == {("speaker0", "M"), ("speaker1", "L")}


def test_too_little_speech_or_no_name_gets_the_general_model(clustered):
    found = ChannelEngine(clustered).label([said("ehh mi mi kano", "brief"), said("ehh mi mi kano " * 99)])
    assert [each.cluster for each in found] == [None, None]


def test_a_named_cluster_overrides_the_inferred_one(clustered):
    speech = corpus(60, seed=2, rates=[0.5])
    found = {
        name: ChannelEngine(clustered, EngineOptions(cluster=name)).label(speech) for name in ("M", "L", "general")
    }
    assert [{each.cluster for each in own} for own in found.values()] == [{"M"}, {"L"}, {None}]
    assert ChannelEngine(clustered).label(speech) == found["M"]
    assert sum(sum(each.confidence) for each in found["M"]) > sum(sum(each.confidence) for each in found["L"])
    with pytest.raises(OptionError, match="L, M, general"):
        ChannelEngine(clustered, EngineOptions(cluster="Z"))


def test_smoothing_lends_a_cluster_what_only_the_others_said():
    train = corpus(400, rates=(0.05, 0.5)) + [said("mi hmm/F kano en domo.", "speaker1")] * 40
    job = TrainingJob("xx", train)
    channel, clustering = count_channel(job), group_speakers(list(annotated_habits(train).values()))
    smoothed, plain = (
        ChannelEngine(count_clusters(channel, clustering, job, smoothings), EngineOptions(cluster="L"))
        for smoothings in ([64.0], [])
    )
    test = said("mi hmm kano en domo.")
    lent, own = (each.explain(test).decisions[1].mixture for each in (smoothed, plain))
    assert lent > max(0.7, own + 0.2)
