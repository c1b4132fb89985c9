import gzip
import math
import random
from collections import Counter

import kenlm
import pytest

from plainspoken.core.errors import ModelError, OptionError
from plainspoken.lm.automaton import Trie
from plainspoken.lm.external import open_lm
from plainspoken.lm.kneser_ney import estimate
from plainspoken.lm.ngrams import BEGIN, Ngrams


def sentences(seed, count=300):
    chance = random.Random(seed)
    return [[f"w{int(chance.paretovariate(0.7)) % 90}" for _ in range(chance.randrange(9))] for _ in range(count)]


def textbook_model(texts, order):
    """Chen and Goodman's recursion, word for word."""
    padded = [("<s>", *text, "</s>") for text in texts]
    raw = Counter(t[i : i + n] for t in padded for n in range(1, order + 1) for i in range(len(t) - n + 1))
    preceded = Counter(gram[1:] for gram in raw)
    counts = {g: c if len(g) == order or g[0] == "<s>" else preceded[g] for g, c in raw.items() if g != ("<s>",)}

    def probability(context, word):
        lower = probability(context[1:], word) if context else 1 / (1 + sum(len(g) == 1 for g in counts))
        n = Counter(c for g, c in counts.items() if len(g) == len(context) + 1)
        discount = [0] + [k - (k + 1) * n[1] / (n[1] + 2 * n[2]) * n[k + 1] / n[k] for k in (1, 2, 3)]
        after = {g[-1]: c for g, c in counts.items() if g[:-1] == context}
        if not after:
            return lower
        own = after.get(word, 0) - discount[min(after.get(word, 0), 3)]
        return (own + lower * sum(discount[min(c, 3)] for c in after.values())) / sum(after.values())

    return probability


def test_agrees_with_the_textbook_recursion():
    texts = sentences(3)
    model, probability = Trie(estimate(texts, 3, [1])), textbook_model(texts, 3)
    for text in sentences(2, 10):
        padded = ("<s>", *text, "</s>")
        expected = [-math.log(probability(padded[max(0, i - 2) : i], padded[i])) for i in range(1, len(padded))]
        assert model.word_costs(text) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("min_counts", [[1], [1, 1, 2], [2, 3, 2]])
@pytest.mark.parametrize("size", [0, 2, 300])
def test_every_distribution_sums_to_one(order, min_counts, size):
    ngrams = estimate(sentences(3, size), order, min_counts)
    model = Trie(ngrams)
    words = [word for word in range(len(ngrams.vocabulary)) if word != BEGIN]
    for text in sentences(4, 8):
        state = model.begin
        for word in model.encode(text):
            assert sum(math.exp(-model.step(state, each)[0]) for each in words) == pytest.approx(1, abs=1e-5)
            state = model.step(state, word)[1]


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("min_counts", [[1], [2, 2]])
def test_kenlm_scores_our_arpa_as_we_do(order, min_counts, tmp_path, capfd):
    ngrams, path = estimate(sentences(5), order, min_counts), tmp_path / "model.arpa"
    path.write_text("".join(ngrams.arpa_lines()))
    ours, wrapped = Trie(ngrams), open_lm(path).session()
    assert capfd.readouterr() == ("", "")
    theirs = kenlm.Model(str(path))
    for text in [*sentences(6, 50), ["never", "seen"]]:
        assert ours.cost(text) == pytest.approx(-theirs.score(" ".join(text)) * math.log(10), abs=1e-3)
        assert wrapped.word_costs(text, begin=False) == pytest.approx(ours.word_costs(text, begin=False), abs=1e-4)


def test_a_users_model_may_have_capitals(tmp_path):
    ngrams = estimate([["THE", "Haus"], ["x"]])
    (tmp_path / "model.arpa").write_text("".join(ngrams.arpa_lines()))
    assert open_lm(tmp_path / "model.arpa").cost(["the", "haus"]) == pytest.approx(Trie(ngrams).cost(["THE", "Haus"]))


def test_a_users_model_may_be_gzipped(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    ngrams, path = estimate(sentences(5), 3), tmp_path / "model.arpa.gz"
    packed = gzip.compress("".join(ngrams.arpa_lines()).encode())
    path.write_bytes(packed)
    model = open_lm(path)
    for text in sentences(6, 10):
        assert model.cost(text) == pytest.approx(Trie(ngrams).cost(text), abs=1e-3)
    for damaged in (packed[:-20], packed[:20] + bytes(50) + packed[70:], packed[:2] + b"no gzip at all"):
        path.write_bytes(damaged)
        with pytest.raises(ModelError, match=r"model\.arpa\.gz: damaged or cut short"):
            open_lm(path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_trigram_seen_once_is_not_stored():
    arpa = "".join(estimate([["a", "b", "c"], ["a", "b", "c"], ["x", "y", "z"]]).arpa_lines())
    assert "a b c" in arpa
    assert "x y" in arpa
    assert "x y z" not in arpa


def test_packing_keeps_the_scores():
    ngrams = estimate(sentences(7), 4)
    before, after = Trie(ngrams), Trie(Ngrams.unpack(ngrams.pack()))
    for text in sentences(8, 30):
        assert after.word_costs(text) == pytest.approx(before.word_costs(text), abs=4 / 128)


def test_bad_orders_and_files_are_refused(tmp_path):
    with pytest.raises(OptionError, match="2 to 5"):
        estimate([["a"]], 6)
    with pytest.raises(ModelError, match="no such language model"):
        open_lm(tmp_path / "missing")
    for content in (b"", b"hello\n", b"\xff\xfe\x00", b"\\data\\\nngram 1=5\nngram 2=1\n\n\\1-grams:\n-1\ta"):
        (tmp_path / "bad").write_bytes(content)
        with pytest.raises(ModelError, match="cannot read"):
            open_lm(tmp_path / "bad")
