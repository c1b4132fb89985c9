"""Seeded properties of every format. The output is read back by code that shares nothing with the product."""

import gzip
import html
import io
import json
import random
import re
import zipfile
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from fake_cleaners import WORD, RandomCleaner, run
from independent_readers import read_back

from benchmarks.transcripts import WRITERS, written
from plainspoken import Cleaner, InputError
from plainspoken.formats import base
from plainspoken.pipeline.cleaner import pipeline_of

VOCABULARY = [
    "we",
    "We",
    "um",
    "agree",
    "über",
    "Größe",
    "don't",
    "R&D",
    "12",
    "yesterday",
    "我们",
    "问题",
    '"so"',
    "a-b",
]
SENTENCES = [
    "We do not have the figures for the last quarter yet.",
    "They come on Monday, and then we can talk about the R&D budget.",
    'She said "no" to the plan.',
    "Is the train late again?",
]
SEEDS = range(12)
READ_WHOLE = (".json", ".docx", ".ass", ".ttml", ".json3", ".srv3", ".TextGrid", ".eaf", ".html", "court.txt")


def conversation(seed):
    draw = random.Random(seed)

    def sentence():
        return " ".join(
            draw.choice(VOCABULARY) + draw.choice(["", "", "", ",", ".", "?"]) for _ in range(draw.randint(1, 14))
        )

    return [(draw.choice(["ANNA", "ANNA", "BEN"]), sentence()) for _ in range(draw.randint(2, 12))]


def json_copies(name, data):
    def joined(items, key, glue=" "):
        return glue.join(item[key] for item in items)

    def inner(items, key):
        return [element for item in items for element in item[key]]

    if name == "deepgram.json":
        best, utterances = data["results"]["channels"][0]["alternatives"][0], data["results"]["utterances"]
        paragraphs = best["paragraphs"]["paragraphs"]
        assert [p["num_words"] for p in paragraphs] == [len(joined(p["sentences"], "text").split()) for p in paragraphs]
        return [
            best["transcript"],
            re.sub(r"Speaker \d:", "", best["paragraphs"]["transcript"]),
            joined(inner(paragraphs, "sentences"), "text"),
            joined(utterances, "transcript"),
            *(
                joined(words, key)
                for words in (best["words"], inner(utterances, "words"))
                for key in ("word", "punctuated_word")
            ),
        ]
    if name == "assemblyai.json":
        return [
            data["text"],
            *(joined(x, "text") for x in (data["words"], data["utterances"], inner(data["utterances"], "words"))),
        ]
    if name == "aws.json":
        results = data["results"]
        items, timed = results["items"], [item for item in results["items"] if "start_time" in item]
        assert inner(results["audio_segments"], "items") == [item["id"] for item in items]
        assert joined(inner(results["speaker_labels"]["segments"], "items"), "end_time") == joined(timed, "end_time")
        return [
            results["transcripts"][0]["transcript"],
            joined(inner(items, "alternatives"), "content"),
            joined(results["audio_segments"], "transcript"),
        ]
    if name == "whisper-cpp.json":
        segments = data["transcription"]
        return [joined(segments, "text"), joined(inner(segments, "tokens"), "text", "").replace("[_BEG_]", "")]
    words = inner(data["segments"], "words")
    listed = joined(words, "text" if "timestamped" in name else "word", "" if name == "whisper.json" else " ")
    return [
        joined(data["segments"], "text"),
        listed,
        data["text"] if "text" in data else joined(data["word_segments"], "word"),
    ]


def copies(name, data):
    """Each copy of the speech in a file."""
    return json_copies(name, json.loads(data)) if name.endswith(".json") else read_back(name, data).copies


def words(text):
    return WORD.findall(text.lower())


def is_subsequence(part, whole):
    remaining = iter(whole)
    return all(word in remaining for word in part)


@pytest.fixture
def part_size(request, monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", request.param)


@pytest.mark.usefixtures("part_size")
@pytest.mark.parametrize(
    ("name", "part_size"),
    [(name, size) for name in WRITERS for size in (10_000, 200) if size > 200 or not name.endswith(READ_WHOLE)],
    indirect=["part_size"],
)
class TestEveryFormat:
    def test_every_copy_holds_exactly_the_words_that_were_kept(self, name):
        for seed in SEEDS:
            data = written(name, conversation(seed))
            share = (0.1, 0.4, 0.9)[seed % 3]
            said = words(copies(name, data)[0])
            removed = len(run(data, name, "json", RandomCleaner(seed, share))["removals"])
            first, *others = map(words, copies(name, run(data, name, cleaner=RandomCleaner(seed, share))))
            assert is_subsequence(first, said), seed
            assert len(first) == len(said) - removed, seed
            assert all(other == first for other in others), seed

    def test_no_removal_means_identical_bytes(self, name):
        for seed in SEEDS:
            data = written(name, conversation(seed))
            assert run(data, name, cleaner=RandomCleaner(seed, 0)) == data

    def test_the_record_restores_the_original(self, name):
        for seed in SEEDS:
            data = written(name, conversation(seed))
            record = run(data, name, "json", RandomCleaner(seed, 0.4))
            text = record["text"]
            for edit in record["edits"]:
                text = text[: edit["start"]] + edit["original"] + text[edit["start"] + len(edit["replacement"]) :]
            original = zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml") if name.endswith("docx") else data
            assert text.encode(record["encoding"]) == original
            for removal in record["removals"]:
                found = text[removal["start"] : removal["end"]]
                found = json.loads(f'"{found}"') if "json" in name else html.unescape(re.sub("<[^>]*>", "", found))
                assert found == removal["text"]


def with_disfluencies(seed):
    """Sentences with fillers and repeats put in anywhere, and now and then a turn that is only a filler."""
    draw, lines = random.Random(seed), []
    for sentence in draw.sample(SENTENCES, len(SENTENCES)):
        said = []
        for word in sentence.split():
            said += [draw.choice(["um", "uh,", word.strip(".?")])] * (draw.random() < 0.25) + [word]
        lines.append((draw.choice(["ANNA", "BEN"]), " ".join(said)))
        lines += [(draw.choice(["ANNA", "BEN"]), "Um,")] * (draw.random() < 0.3)
    return lines


@pytest.mark.parametrize("name", [name for name in WRITERS if not name.endswith(".json")])
def test_only_speech_changes(name):
    model = pipeline_of(Cleaner("en", engine="hybrid"))
    for seed in SEEDS[:4]:
        data = written(name, with_disfluencies(seed))
        before = read_back(name, data)
        for cleaner in (model, RandomCleaner(seed, 0.7)):
            after = read_back(name, run(data, name, cleaner=cleaner))
            assert after.frame == before.frame, seed
            assert is_subsequence(after.cues, before.cues), seed
            kept, *others = map(words, after.copies)
            assert is_subsequence(kept, words(before.copies[0])), seed
            assert all(other == kept for other in others), seed
            if cleaner is model:
                assert not {"um", "uh"} & set(kept), seed
                assert {"figures", "monday", "budget", "train"} <= set(kept), seed


@pytest.mark.parametrize("name", WRITERS)
def test_gzip_comes_back_as_gzip(name):
    data = written(name, conversation(2))
    assert gzip.decompress(run(gzip.compress(data), f"{name}.gz")) == run(data, name)


@pytest.mark.parametrize("name", WRITERS)
def test_the_content_alone_tells_the_format(name):
    data = written(name, conversation(1))
    assert run(data, "misnamed.txt", "json")["format"] == run(data, name, "json")["format"]


def damaged(data, name, draw):
    if name.endswith((".json", ".json3")) and draw.random() < 0.8:
        root = node = json.loads(data)
        while True:
            key = draw.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (node[key] and isinstance(node[key], dict | list)) or draw.random() < 0.2:
                node[key] = draw.choice(
                    [None, 1, -1.5, "", "um\n x", [], {}, [1], [[]], {"text": 1}, True, float("nan")]
                )
                return json.dumps(root).encode()
            node = node[key]
    for _ in range(3):
        at = draw.randrange(len(data) + 1)
        filling = draw.choice(
            [b"", b"\n", b"\r", b'"', b"<", b"&", b":", b"\\", b"*", b" ", b"\t", b"\n\n", b"-", b"\xff"]
        )
        data = data[:at] + filling + data[at + draw.choice([0, 1, 9]) :]
    return data


@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_is_cleaned_or_refused(name):
    for seed in SEEDS:
        data = damaged(written(name, conversation(seed)), name, random.Random(seed))
        try:
            record = run(data, name, "json", RandomCleaner(seed, 0.5))
        except InputError as error:
            assert str(error).startswith(f"{name}: ")
        else:
            edits = record["edits"]
            assert all(one["start"] <= one["end"] <= other["start"] for one, other in pairwise(edits)), seed
            if record["format"] in ("json", "json3"):
                json.loads(record["text"], strict=False)
            elif record["format"] in ("ttml", "srv3", "eaf"):
                ElementTree.fromstring(record["text"].lstrip())
