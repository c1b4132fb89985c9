import pytest
from fake_cleaners import run

from benchmarks.transcripts import written
from plainspoken import InputError


def test_the_record_describes_each_removal():
    data = written("talk.ctm", [("A", "well um yes")])
    record = run(data, "talk.ctm", "json")
    start = data.index(b"um")
    assert record["removals"] == [
        {
            "start": start,
            "end": start + 2,
            "text": "um",
            "kind": "filler",
            "confidence": 0.9,
            "start_time": 0.25,
            "end_time": 0.5,
            "time_is_estimated": False,
            "speaker": "call A",
            "cluster": "M",
        }
    ]
    assert record["speakers"] == [{"speaker": "call A", "cluster": "M", "words": 3}]
    assert (record["file"], record["format"], record["language"]) == ("talk.ctm", "ctm", "en")


def test_the_record_names_the_encoding():
    record = run("\ufeffäh ja\r\n".encode("utf-16-be"), to="json")
    assert (record["text"], record["encoding"], record["byte_order_mark"]) == ("ja\r\n", "utf-16-be", True)


def test_diff_without_colour():
    assert run("ANNA: Um, we go go.\n", to="diff") == "ANNA: [-Um, -][-w-]{+W+}e [-go -]go.\n"


def test_diff_colours_by_kind_and_lets_no_escape_through():
    output = run("um go go \x1b[2J\n", to="diff", colour=True)
    assert output == "\x1b[9;33mum\x1b[0m\x1b[9;2m \x1b[0m\x1b[9;34mgo\x1b[0m\x1b[9;2m \x1b[0mgo \ufffd[2J\n"


def test_cuts_are_audacity_labels():
    data = written("whisper.json", [("A", "Um, we we go")])
    assert run(data, to="cuts") == b"0.000000\t0.250000\tfiller: Um\n0.250000\t0.500000\trepetition: we\n"


def test_cuts_within_a_cue_say_that_they_are_estimated():
    text = "1\n00:00:00,000 --> 00:00:08,000\nwe um go\n\n2\n00:00:09,000 --> 00:00:10,000\nUh.\n"
    assert run(text, to="cuts") == "3.000000\t5.000000\tfiller: um (estimated)\n9.000000\t10.000000\tfiller: Uh\n"


def test_cuts_need_times():
    with pytest.raises(InputError, match="has no times"):
        run("um yes\n", to="cuts")
