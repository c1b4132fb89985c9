import json

import pytest
from fake_cleaners import RuleCleaner, passages, run

from benchmarks.transcripts import WRITERS, written
from plainspoken import InputError

LAYOUTS = [name for name in WRITERS if name.endswith(".json")]


def cleaned(data):
    return json.loads(run(json.dumps(data)))


def spoken(text, key="word", **extra):
    return [{key: word, "start": i, "end": i + 1, **extra} for i, word in enumerate(text.split("|"))]


@pytest.mark.parametrize("name", LAYOUTS)
def test_word_times_reach_the_cleaner_across_segments(name):
    (passage,) = passages(written(name, [("A", "We um"), ("A", "go")]), name)
    assert [(passage.text[a:b], start, end) for a, b, start, end in passage.times] == [
        ("We", 0, 0.25),
        ("um", 0.25, 0.5),
        ("go", 0.5, 0.75),
    ]


@pytest.mark.parametrize("name", ["whisperx.json", "deepgram.json", "assemblyai.json", "aws.json"])
def test_an_echo_is_no_repetition(name):
    data = written(name, [("A", "the train"), ("B", "the train")])
    assert run(data, name) == data


def test_only_the_speech_changes():
    text = """{{
  "text": " {}e go.", "x": [1.10, 1e3, "um"], "language": "en",
  "segments": [{{"text": " {}e go.", "tokens": [1, 2], "words": [{}
    {{"word": " {}e", "start": 1.50, "end": 2.0, "mine": null}},
    {{"word": " go{}", "start": 2.0, "end": 3.0}}{}
  ]}}]
}}"""
    first, last = '\n    {"word": " Um,", "start": 0, "end": 1},', ',\n    {"word": " uh.", "start": 3, "end": 4}'
    before = text.format("Um, w", "Um, w", first, "w", "", last).replace("go.", "go uh.")
    cleaner = RuleCleaner()
    assert run(before, cleaner=cleaner) == text.format("W", "W", "", "W", ".", "")
    assert cleaner.languages == ["en"]


def test_an_emptied_segment_stays_with_its_fields():
    segments = [
        {"id": 7, "start": 0, "end": 1, "text": " Um,", "words": spoken(" Um,")},
        {"start": 1, "end": 2, "text": " yes"},
    ]
    assert cleaned(segments) == [{**segments[0], "text": "", "words": []}, {**segments[1], "text": " Yes"}]


def test_words_without_punctuation_follow_the_text():
    result = cleaned({"text": "Um, it costs $5, uh, today.", "words": spoken("Um|it|costs|five|dollars|uh|today")})
    assert result["text"] == "It costs $5, today."
    assert [(word["word"], word["start"]) for word in result["words"]] == [
        ("It", 1),
        ("costs", 2),
        ("five", 3),
        ("dollars", 4),
        ("today", 6),
    ]


def test_mandarin_gains_no_spaces():
    result = cleaned({"segments": [{"text": "呃，我们我们走", "words": spoken("呃，|我们|我|们走")}]})["segments"][0]
    assert (result["text"], [word["word"] for word in result["words"]]) == ("我们走", ["我", "们走"])


def test_a_piece_of_a_word_inherits_the_space():
    result = cleaned({"segments": [{"text": " a um-b", "words": spoken(" a| um|-b")}]})["segments"][0]
    assert (result["text"], [word["word"] for word in result["words"]]) == (" a b", [" a", " b"])


def test_deepgram_channels_are_kept_apart():
    def channel(text):
        return {"alternatives": [{"transcript": text, "words": spoken(text.replace(" ", "|"))}]}

    utterances = [
        {"channel": 0, "transcript": "um yes"},
        {"channel": 1, "transcript": "yes uh"},
        {"channel": 0, "transcript": "go"},
    ]
    results = cleaned({"results": {"channels": [channel("um yes go"), channel("yes uh")], "utterances": utterances}})[
        "results"
    ]
    assert [c["alternatives"][0]["transcript"] for c in results["channels"]] == ["yes go", "yes"]
    assert [u["transcript"] for u in results["utterances"]] == ["yes", "yes", "go"]


def test_whisper_cpp_may_cut_a_character_in_half():
    data = b'{"transcription": [{"text": "%s\xe6\x88\x91", "tokens": [%s{"text": "\xe6\x88"}, {"text": "\x91"}]}]}'
    assert run(data % (b"um ", b'{"text": "um"}, ')) == data % (b"", b"")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"segments": [{"text": "um', "line 1, column 24: the JSON is cut short"),
        ('{"a": 1,\n"b" 2}', "line 2, column 5: not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"a":' * 100_000, "nested too deeply"),
        ('{"a": ' + "1" * 5000 + "}", "number too long"),
        ('{"name": "x", "items": []}', r"unknown JSON layout \(keys: 'name', 'items'\); .*--column"),
        ('{"segments": [1, null, {"text": 3}], "results": {"channels": 2}}', "unknown JSON layout"),
        ('{"text": "um", "things": [{"said": "um"}]}', "unknown JSON layout"),
    ],
    ids=range(8),
)
def test_bad_json_is_named(text, message):
    with pytest.raises(InputError, match=f"^<stdin>: .*{message}"):
        run(text)
