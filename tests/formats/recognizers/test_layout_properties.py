"""With disfluencies put in, every layout comes back as its writer would have written the fluent speech."""

import json
import random
import re

import pytest
from fake_cleaners import RandomCleaner, run

from benchmarks.recognizer_results import COLUMNS, RESULTS, as_lines
from benchmarks.transcripts import timed
from plainspoken import InputError

pytestmark = pytest.mark.parametrize("name", RESULTS)

WORDS = "we agree über größe twelve yesterday the plan comes on monday and you bring it along then".split()  # noqa: SIM905
SEEDS = range(6)


def sentence(draw, words, ends_badly):
    """Pairs of what is said and what is to be left of it. Its start or its end is fluent."""
    pairs = []
    for word in words:
        if pairs or not ends_badly:
            pairs += draw.choice([[], [], [], [("um", "")], [("uh,", ""), ("um,", "")], [(word, "")]])
        pairs.append((word, word))
    pairs += [("uh", "")] * ends_badly
    said, left = map(list, zip(*pairs, strict=True))
    kept = [index for index, word in enumerate(left) if word]
    said[0], left[kept[0]] = said[0].capitalize(), left[kept[0]].capitalize()
    said[-1], left[kept[-1]] = said[-1] + ".", left[kept[-1]] + "."
    return list(zip(said, left, strict=True))


def conversation(seed):
    """The segments as they are spoken, and as they are to be left."""
    draw, lines = random.Random(seed), []
    for _ in range(draw.randint(1, 7)):
        words = draw.sample(WORDS, draw.randint(1, 9))
        lines.append((draw.choice(["ANNA", "BEN"]), sentence(draw, words, seed % 3 == 0)))
    spoken = timed((speaker, " ".join(said for said, _ in pairs)) for speaker, pairs in lines)
    fluent = []
    for segment, (_, pairs) in zip(spoken, lines, strict=True):
        words = [word._replace(text=left) for word, (_, left) in zip(segment.words, pairs, strict=True) if left]
        fluent.append(segment._replace(text=" ".join(word.text for word in words), words=words))
    return spoken, fluent


def comparable(name, text):
    """The writers would number AWS's items, and cut whisper.cpp's tokens, anew."""
    if name == "aws":
        return re.sub(r'"id": \d+|"items": \[[\d, ]*\]', "", text)
    if name == "whisper-cpp":
        segments = json.loads(text)["transcription"]
        return [{**each, "tokens": "".join(token["text"] for token in each["tokens"])} for each in segments]
    return text


@pytest.mark.filterwarnings("error::plainspoken.PlainspokenWarning")
@pytest.mark.parametrize(
    ("write", "file"), [(json.dumps, "talk.json"), (as_lines, "talk.jsonl")], ids=["json", "jsonl"]
)
def test_only_the_disfluencies_go(name, write, file):
    for seed in SEEDS:
        spoken, fluent = (write(RESULTS[name](segments)) for segments in conversation(seed))
        record = run(spoken, file, "json", column=COLUMNS.get(name))
        assert comparable(name, record["text"]) == comparable(name, fluent), seed
        for removal in record["removals"]:
            assert json.loads(f'"{spoken[removal["start"] : removal["end"]]}"') == removal["text"], seed


def damaged(result, draw):
    node = result
    while True:
        key = draw.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (node[key] and isinstance(node[key], dict | list)) or draw.random() < 0.25:
            node[key] = draw.choice([None, 1, -1.5, "", " ", "um\n x", [], {}, [1], [[]], {"text": 1}, True, 10**400])
            return result
        node = node[key]


@pytest.mark.filterwarnings("ignore::plainspoken.PlainspokenWarning")
def test_a_damaged_result_is_refused_or_stays_json(name, seeds=SEEDS):
    for seed in seeds:
        draw = random.Random(seed)
        text = json.dumps(damaged(RESULTS[name](conversation(seed)[0]), draw))
        cleaner = RandomCleaner(seed, draw.choice([0.2, 0.6, 1]))
        try:
            cleaned = run(text, "talk.json", cleaner=cleaner, column=COLUMNS.get(name))
        except InputError as error:
            assert str(error).startswith("talk.json: ")
        else:
            assert type(json.loads(cleaned)) is type(json.loads(text)), seed
