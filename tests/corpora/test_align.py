import random

import pytest
from nltk import edit_distance

from plainspoken.training.api import align
from plainspoken.training.corpora import align as module
from plainspoken.training.corpora.align import align_words


@pytest.mark.parametrize("most_cells", [4, 10**6])
@pytest.mark.parametrize("seed", range(25))
def test_the_alignment_has_the_least_edit_distance(seed, most_cells, monkeypatch):
    monkeypatch.setattr(module, "_MOST_CELLS", most_cells)
    chance = random.Random(seed)
    said, heard = (chance.choices("abcd", k=chance.randrange(30)) for _ in range(2))
    found = align_words(said, heard, "".join(chance.choices("OE", k=len(said))))
    paired = [(source, word) for source, word in zip(found.sources, heard, strict=True) if source is not None]
    assert [source for source, _ in paired] == sorted({source for source, _ in paired})
    errors = len(said) + len(heard) - 2 * len(paired) + sum(said[source] != word for source, word in paired)
    assert found.errors == errors == edit_distance(said, heard)


@pytest.mark.parametrize(
    ("manual", "labels", "recognized", "expected"),
    [
        ("we we agree", "EOO", "we agree", "OO"),
        ("we we agree", "OEO", "we agree", "OO"),
        ("we we agree", "EOO", "he we agree", "EOO"),
        ("we agree", "OO", "we all agree", "OOO"),
        ("go to go to bed", "EEOOO", "go on to go to bed", "EEEOOO"),
        ("uh we um agree", "FOFO", "%HESITATION We [UM] agree [UH]", "FOFOF"),
        ("we agree", "OO", "[noise] we , agree", "OOOO"),
        ("", "", "we", "O"),
        ("we", "E", "", ""),
    ],
)
def test_labels_are_carried_over(manual, labels, recognized, expected):
    assert align(manual.split(), labels, recognized.split()) == list(expected)


def test_mandarin_may_be_segmented_differently():
    assert align(["我们", "我们", "同意"], "EOO", ["我", "们", "我们同", "意"], "zh") == list("EEOO")
