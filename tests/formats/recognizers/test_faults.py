"""Small synthetic files, each of a kind that is easily cleaned wrongly."""

import json
from pathlib import Path

import pytest
from fake_cleaners import run

from plainspoken import Cleaner, clean_file

pytestmark = pytest.mark.filterwarnings("error::plainspoken.PlainspokenWarning")

FAULTS = Path(__file__).with_name("faults")
FLUENT = "We don't have the figures yet. They come on Monday."
BARE = FLUENT.lower().replace(".", "")
KEPT_STARTS = pytest.approx([0.8, 1.2, 1.6, 2.8, 3.2, 3.6, 4.0, 4.4, 4.8, 5.2])


def by_rule(name):
    return json.loads(run((FAULTS / name).read_bytes(), name))


def by_model(name):
    return clean_file(FAULTS / name, cleaner=Cleaner(engine="hybrid"))


def column(items, key):
    return [item[key] for item in items]


def test_german_stamped_as_english():
    (segment,) = json.loads(by_model("whisperx-german-stamped-en.json"))["segments"]
    assert segment["text"] == "Er sagt, wir treffen uns um acht, und er bringt den Plan mit. Es geht um das Geld."


def test_a_translation_is_english():
    assert json.loads(by_model("whisper-translate.json"))["transcription"][0]["text"] == " We agree on it."


def test_a_language_for_each_channel():
    channels = json.loads(by_model("deepgram-language-per-channel.json"))["results"]["channels"]
    assert [each["alternatives"][0]["transcript"] for each in channels] == ["We agree.", "Er kommt um acht."]


def test_a_language_for_each_item():
    results = json.loads(by_model("aws-multi-language.json"))["results"]
    text = results["transcripts"][0]["transcript"]
    assert text == "We agree on the plan and that is all we have to say. Er kommt um acht."
    assert " ".join(item["alternatives"][0]["content"] for item in results["items"]).replace(" .", ".") == text


def test_a_missing_language_is_none():
    assert by_model("language-na.csv") == b'id,text,language\n1,"We agree.",en\n2,"We agree.",NA\n'


@pytest.mark.parametrize("name", ["whispercpp-max-len-1.json", "empty-faster-whisper.json"])
def test_unchanged(name):
    assert by_model(name) == (FAULTS / name).read_bytes()


def test_deepgrams_word_indices():
    results = by_rule("deepgram-word-indices.json")["results"]
    (entity,) = results["channels"][0]["alternatives"][0]["entities"]
    assert (entity["value"], entity["start_word"], entity["end_word"]) == ("Anna", 2, 3)
    assert results["sentiments"]["segments"] == [{"text": "We met Anna.", "start_word": 0, "end_word": 2}]


def test_elevenlabs():
    result = by_rule("elevenlabs.json")
    assert (result["text"], column(result["words"], "text")) == ("We agree.", ["We", " ", "agree."])


def test_funasr():
    (result,) = by_rule("layout-funasr.json")
    for copy in (result, *result["sentence_info"]):
        assert (copy["text"], column(copy["timestamp"], 0)) == ("我们明天再商量。", list(range(400, 1800, 200)))


def test_parakeet():
    result = by_rule("layout-parakeet.json")
    words, (segment,) = result["timestamp"]["word"], result["timestamp"]["segment"]
    assert result["text"] == segment["segment"] == " ".join(column(words, "word")) == FLUENT
    assert column(words, "start") == KEPT_STARTS


def test_parakeet_mlx():
    result = by_rule("layout-parakeet_mlx.json")
    (sentence,) = result["sentences"]
    assert result["text"] == sentence["text"] == "".join(column(sentence["tokens"], "text")).strip() == FLUENT
    assert column(sentence["tokens"], "start") == KEPT_STARTS


@pytest.mark.parametrize("name", ["layout-vosk.json", "layout-vosk.jsonl"])
def test_vosk(name):
    result = by_rule(name)
    assert result["text"] == " ".join(column(result["result"], "word")) == BARE
    assert column(result["result"], "start") == KEPT_STARTS


def test_lhotse():
    result = by_rule("layout-lhotse.jsonl")
    assert result["text"] == " ".join(column(result["alignment"]["word"], 0)) == BARE
    assert column(result["alignment"]["word"], 1) == KEPT_STARTS


def test_nemos_predictions():
    lines = run((FAULTS / "layout-nemo_pred.json").read_bytes(), "layout-nemo_pred.json").splitlines()
    assert column(map(json.loads, lines), "pred_text") == [BARE, "that is fine"]
