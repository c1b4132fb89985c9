import pytest

from recipes import data


@pytest.mark.parametrize("part", ["train", "dev"])
@pytest.mark.parametrize("name", ["swda", "swda-turns", "ami", "rev", "disfl-qa", "duel-de", "duel-zh", "cs2w"])
def test_annotated_corpora_load_with_their_labels_and_credits(corpora, name, part):
    assert set("OFE") <= {label for each in data.load(corpora, name, part) for label in each.labels}
    assert data.sources([name])


@pytest.mark.parametrize("name", ["pentoref", "marked-en", "marked-de", "marked-zh"])
def test_some_annotated_corpora_have_only_a_training_part(corpora, name):
    assert set("OFE") <= {label for each in data.load(corpora, name) for label in each.labels}


@pytest.mark.parametrize(
    "name",
    [
        *(f"{corpus}-{language}" for corpus in ("tatoeba", "ud", "speech") for language in ("en", "de", "zh")),
        *("kdconv", "bundestag-de", "audreyt-zh", "crosstalk-zh"),
    ],
)
def test_text_without_annotation_has_nothing_to_remove(corpora, name):
    assert {label for each in data.load(corpora, name) for label in each.labels} == {"O"}
    assert data.sources([name])
