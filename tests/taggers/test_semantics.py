import gzip
import random

import numpy as np
import pytest
from nltk.translate import AlignedSent, IBMModel1
from synthetic_speech import said

from plainspoken.core.errors import InputError
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.features.table import NonFillers, WordTable
from plainspoken.training.corpora.fluent import read_parallel
from plainspoken.training.taggers.clusters import cluster, read_vectors
from plainspoken.training.taggers.phrase_table import from_moses, from_parallel
from plainspoken.training.taggers.word_alignment import align

MOSES = """\
bald ||| soon ||| 0.5 0.5 0.9 0.5 ||| 0-0 ||| 9 9 8
Gleich ||| soon ||| 0.5 0.5 0.4 0.5
gleich ||| same ||| 0.5 0.5 0.6 0.5
in kürze ||| very soon ||| 0.5 0.5 0.5 0.5 ||| 0-1 1-1
eben ||| flat ||| 1 1 0.4 1
eben ||| just ||| 1 1 0.3 1
eben ||| even ||| 1 1 0.2 1
eben ||| soon ||| 1 1 0.1 1
"""


def shared(data, text):
    table = WordTable.of([said(text)], text.split())
    found = phrase_table.PhraseTable(data).columns(table, NonFillers(table))
    return [(found[name] > 0).astype(int).tolist() for name in ("same_translation", "same_phrase")]


def test_neighbours_that_share_one_of_three_translations_are_marked(tmp_path):
    (path := tmp_path / "table.gz").write_bytes(gzip.compress(MOSES.encode()))
    data = from_moses(path, "de")
    assert shared(data, "gleich bald eben") == [[1, 0, 0], [0, 0, 0]]
    assert shared(data, "so in kürze bald")[1] == [0, 1, 1, 0]


def test_a_table_is_derived_from_parallel_text():
    subjects, adverbs = {"Ich": "I", "Du": "You", "Wir": "We"}, {"bald": "soon", "gleich": "soon", "nie": "never"}
    texts = [(f"{a} {b}.", f"{subjects[a]} {adverbs[b]}.") for a in subjects for b in adverbs] * 3
    assert shared(from_parallel(texts, "de"), "ich gleich bald nie")[0] == [0, 1, 0, 0]


def test_alignment_is_nltks_model_one():
    rng = random.Random(0)
    sources = [rng.sample("abcdefgh", rng.randint(1, 5)) for _ in range(40)]
    pairs = [(each, sorted({word.upper() if rng.random() < 0.8 else "Z" for word in each})) for each in sources]
    theirs = [AlignedSent(*pair) for pair in pairs]
    IBMModel1(theirs, 5)
    assert align(pairs) == [
        [None if to is None else each.mots[to] for _, to in sorted(each.alignment)] for each in theirs
    ]


def test_words_with_like_vectors_share_a_cluster(tmp_path, monkeypatch):
    monkeypatch.setattr("plainspoken.training.taggers.clusters.CLUSTERS", 2)
    (path := tmp_path / "vectors.txt").write_text("5 2\nRed 1 0.1\nblue 5 0\nred 0 1\nrun 0 2 \nwalk 0.1 1\n")
    found = clusters.Clusters(cluster(*read_vectors(path, "en")))
    red, blue, run, walk, unseen = found.column(["red", "blue", "run", "walk", "zebra"])
    assert red == blue != run == walk and unseen == 0 and np.all([red, run])


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (read_vectors, b"a 1 2\nb 1\n", ", line 2: expected a word and its vector"),
        (read_vectors, b"a 1 nan\n", ", line 1: expected a word and its vector"),
        (read_vectors, b"2 3\na \xff\xfe", ", line 2: not UTF-8"),
        (read_vectors, b"", ": holds no word"),
        (read_vectors, None, ": No such file"),
        (from_moses, b"a ||| b\n", ", line 1: expected `source"),
        (from_moses, b"a ||| b ||| 1 ||| 0-4\n", ", line 1: expected `source"),
        (from_moses, b"\n", ": holds no aligned word"),
        (lambda path, _: read_parallel(path), b"a\tb\nc d\n", ", line 2: no tab"),
    ],
)
def test_a_bad_file_is_named_with_its_line(tmp_path, read, content, message):
    path = tmp_path / "given.txt"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match="given.txt" + message):
        read(path, "en")
