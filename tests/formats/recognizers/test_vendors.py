"""What is peculiar to one vendor, to `--column`, and to copies that cannot be followed."""

import json

import pytest
from fake_cleaners import passages, run

from plainspoken import Cleaner, InputError, PlainspokenWarning, clean_result

pytestmark = pytest.mark.filterwarnings("error::plainspoken.PlainspokenWarning")


def cleaned(data, name="talk.json", **request):
    return json.loads(run(json.dumps(data), name, **request))


def test_elevenlabs_keeps_sounds_and_respells_characters():
    def result(text, *items):
        kinds = {" ": "spacing", "(laughs)": "audio_event"}
        words = [
            {"text": item, "type": kinds.get(item, "word"), "characters": [{"text": letter} for letter in item]}
            for item in items
        ]
        return {"transcripts": [{"text": text, "words": words}]}

    before = result("Um, go (laughs) (laughs) uh on", "Um,", " ", "go", " ", *["(laughs)", " "] * 2, "uh", " ", "on")
    assert cleaned(before) == result("Go (laughs) (laughs) on", "Go", " ", *["(laughs)", " "] * 2, "on")


def test_whisperx_letters_follow():
    def result(text):
        return {"segments": [{"text": text, "chars": [{"char": letter} for letter in text]}]}

    assert cleaned(result("Um, we we go uh.")) == result("We go.")


def test_whisperx_sentences_without_a_space_are_no_pieces():
    segments = [{"text": " We go", "start": 0, "end": 1}, {"text": "um on", "start": 1, "end": 2}]
    assert [segment["text"] for segment in cleaned({"segments": segments})["segments"]] == [" We go", "on"]


def test_a_piece_in_a_segment_of_its_own_inherits_the_space():
    def result(*texts):
        return {"transcription": [{"text": text, "offsets": {"from": 0, "to": 1}} for text in texts]}

    assert cleaned(result(" a", " um", "-", "b")) == result(" a", "", "", " b")


@pytest.mark.parametrize(
    "times",
    [
        {"startTime": {"seconds": "1", "nanos": 500000000}, "endTime": {"seconds": 2}},
        {"startOffset": "1.500s", "endOffset": "2s"},
        {"start_time": "1.5s", "end_time": "2s"},
    ],
)
def test_googles_times_in_a_batch(times):
    response = {"results": [{"alternatives": [{"transcript": "go", "words": [{"word": "go", **times}]}]}]}
    batch = {"results": {"gs://a.wav": {"inlineResult": {"transcript": response}}}}
    assert passages(json.dumps(batch))[0].times == [(0, 2, 1.5, 2)]


def test_a_mark_on_an_item_starts_a_passage():
    items = [
        {"type": "word", "alternatives": [{"content": word, "language": language}]}
        for word, language in [("go", "en"), ("um", "de"), ("acht", "de")]
    ]
    found = passages(json.dumps({"results": items}))
    assert [(passage.text, passage.language) for passage in found] == [("go", "en"), ("um acht", "de")]


def test_vosk_results_may_follow_one_another_on_many_lines():
    def series(*results):
        return "".join(json.dumps(result, indent=2) + "\n" for result in results)

    before = series({"partial": "um go"}, {"text": "um go on"}, {"text": ""})
    assert run(before) == series({"partial": "go"}, {"text": "go on"}, {"text": ""})
    with pytest.raises(InputError, match=r"line 10, .*cut short"):
        run(before + '{"text": "um')


def test_a_repair_crosses_results_of_one_recording_only():
    def results(first, recording):
        lines = [(first, 0, "a"), ("the bus", 2, recording)]
        return [
            {"text": text, "file": file, "result": [{"word": w, "start": at + i, "end": at + i + 1} for i, w in words]}
            for text, at, file in lines
            for words in [enumerate(text.split())]
        ]

    assert cleaned(results("take the", "a")) == results("take", "a")
    assert cleaned(results("take the", "b")) == results("take the", "b")


def test_a_reference_and_a_prediction_are_cleaned_apart():
    record = {"text": "go um on", "pred_text": "uh go home"}
    assert cleaned(record, "a.jsonl") == {"text": "go on", "pred_text": "go home"}
    assert cleaned(record, "a.jsonl", column="pred_text") == {"text": "go um on", "pred_text": "go home"}


@pytest.mark.parametrize("segment", ["{}we go", "{}other words"], ids=["copy", "no copy"])
def test_a_records_text_is_cleaned_whatever_its_segments_hold(segment):
    def record(filler):
        return {"transcript": f"{filler}we go", "segments": [{"text": segment.format(filler)}]}

    assert cleaned(record("um "), "a.jsonl") == record("")


def test_sensevoice_lists_what_it_times():
    before = {"text": "<|zh|>呃，走。", "words": ["呃", "，", "走", "。"], "timestamp": [[i, i + 1] for i in range(4)]}
    after = cleaned(before)
    assert (after["words"], after["timestamp"]) == (["走", "。"], [[2, 3], [3, 4]])


def test_times_that_fit_no_words_are_warned_of():
    with pytest.warns(PlainspokenWarning, match="`timestamp` list does not match"):
        assert cleaned({"text": "呃我们", "timestamp": [[0, 1]]}) == {"text": "我们", "timestamp": [[0, 1]]}


@pytest.mark.parametrize(
    "data",
    [
        {"results": [{"alternatives": [{"transcript": "um go", "timestamps": [["um", 0, 1], ["go", 1, 2]]}]}]},
        {"text": "um we go home", "words": [{"text": "keyword", "count": 3}]},
        {"results": {"channels": [{"name": "um"}]}},
        {"elements": [{"type": "text", "value": "um"}]},
    ],
    ids=["watson", "keywords", "channels", "form"],
)
def test_a_likeness_is_no_fit(data):
    with pytest.raises(InputError, match="unknown JSON layout"):
        cleaned(data)


@pytest.mark.parametrize("name", ["talk.json", "talk.jsonl"])
@pytest.mark.parametrize(
    ("column", "texts"),
    [("said", ["a", "b", "c"]), ("Turns.said", ["um a", "b", "um c"]), (".said", ["a", "um b", "um c"])],
)
def test_a_column_is_found_at_any_depth(name, column, texts):
    def data(top, turn, line):
        return {"said": top, "note": "um", "call": {"turns": [{"said": turn}], "x": [[{"said": [line]}]]}}

    assert cleaned(data("um a", "um b", "um c"), name, column=column) == data(*texts)


def test_a_column_of_a_known_layout_keeps_its_copies():
    result = {"text": "um go", "segments": [{"text": "um go"}]}
    assert cleaned(result, column="text") == {"text": "go", "segments": [{"text": "go"}]}
    with pytest.raises(InputError, match="no text under 'body'"):
        cleaned({"a": {"b": "um"}}, column="body")


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("a.json", '{"segments": [{"text": "Um, we go."}], "raw": {"said": "um we go"}}', "raw.said"),
        ("a.jsonl", '{"text": "um we go", "pieces": [["▁u", 0], ["m", 1], ["▁we", 2], ["▁go", 3]]}', "pieces"),
        ("a.jsonl", '{"text": "呃，我们走", "verbatim": "呃 我们 走"}', "verbatim"),
        ("a.csv", "id,text,verbatim\n1,um we go,UM WE GO\n", "verbatim"),
    ],
)
def test_a_copy_that_is_left_is_warned_of(name, text, place):
    with pytest.warns(PlainspokenWarning, match=f"^{name}: the removed words are still in '{place}'$") as caught:
        assert run(text, name) != text
    assert len(caught) == 1


def test_a_result_in_memory_is_warned_of_too():
    with pytest.warns(PlainspokenWarning, match="still in 'raw'"):
        result = clean_result([{"text": "Um, we go.", "raw": "um we go"}], cleaner=Cleaner("en", engine="hybrid"))
    assert result == [{"text": "We go.", "raw": "um we go"}]
