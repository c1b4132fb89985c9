import random
from itertools import pairwise

import numpy as np
import pycrfsuite
import pytest
from nltk.tag.perceptron import PerceptronTagger
from synthetic_speech import corpus, said

from plainspoken.core.errors import InputError
from plainspoken.lm.automaton import Trie
from plainspoken.lm.kneser_ney import estimate
from plainspoken.taggers.crf.model import CLASSES
from plainspoken.taggers.features import columns, pos
from plainspoken.taggers.features.table import NonFillers, WordTable
from plainspoken.taggers.features.templates import Features, Templates
from plainspoken.taggers.linear import LinearChain, score
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora.conllu import tagged_speech
from plainspoken.training.taggers.crf import to_classes
from plainspoken.training.taggers.crfsuite import run_crfsuite
from plainspoken.training.taggers.pos import export_perceptron
from plainspoken.training.taggers.selection import keep_frequent
from plainspoken.training.taggers.template_sets import slide


def table_of(*texts):
    utterances = [said(text) for text in texts]
    table = WordTable.of(utterances, [word[0] for each in utterances for word in each.words])
    table.columns["filler"] = np.array([label == "F" for each in utterances for label in each.labels], np.int64)
    return table


def keys(template, table):
    found = Templates([template]).extract(table)
    return [set(found.values[begin:end].tolist()) for begin, end in pairwise(found.ends)]


def test_a_window_of_four_holds_eight_bigrams():
    assert slide("w@0 w@1", 4) == [f"w@{at} w@{at + 1}" for at in range(-4, 4)]


def test_templates_skip_fillers_on_request_and_stay_in_their_utterance():
    table = table_of("a uh/F b", "a b", "a", "b", "a")
    skipping, plain = keys("word@0 word~1", table), keys("word@0 word@1", table)
    assert skipping[0] == skipping[3] != skipping[5] == skipping[7]
    assert plain[0] != plain[3]


def test_marks_say_nothing_in_unpunctuated_speech():
    assert [len(each) for each in keys("mark@0", table_of("a b", "a b."))] == [0, 0, 1, 1]


def test_cumulative_bins_include_the_lower_ones():
    table = table_of("a b c")
    table.columns["bin"] = np.array([0, 2, 5])
    none, low, high = keys("steps bin", table)
    assert not none and low < high and len(high) == 5


@pytest.mark.parametrize("near", [0, 3, 10])
def test_matches_are_the_equal_pairs_in_the_window(near):
    words = random.Random(near).choices("abcd", k=30)
    for t, found in enumerate(keys(f"match word {near}", table_of(" ".join(words)))):
        window = range(max(t - 10, 0), min(t + 11, 30))
        pairs = [(i, j) for i in window for j in window if 0 < j - i <= 10 and words[i] == words[j]]
        assert len(found) == sum(min(abs(i - t), abs(j - t)) <= near for i, j in pairs)


@pytest.mark.parametrize("text", ["word@11", "word", "match word 11"])
def test_a_template_that_would_read_out_of_bounds_is_refused(text):
    with pytest.raises(ValueError, match="bad feature template"):
        Templates([text])


def test_rare_features_are_dropped():
    features = Templates(["word@0"]).extract(table_of("a " * 5 + "b " * 4 + "c " * 11))
    assert len(keep_frequent([features])) == 2
    assert np.diff(features.ends).tolist() == [1] * 5 + [0] * 4 + [1] * 11


def test_distance_and_pattern():
    table = table_of("so we go so we ran uh/F we")
    found = columns.repetition_columns(table, NonFillers(table), "word")
    assert (found["word_next"] - 1)[[0, 1, 4]].tolist() == [3, 3, 2]
    assert (found["word_pattern"] > 2).tolist() == [True, True] + [False] * 6


def test_language_model_measures_are_the_models_costs():
    lm = Trie(estimate([each.words for each in corpus(50)], 4, (1, 1, 1)))
    table = table_of("tu", "mi vidu ehh/F en domo la")
    found, words = columns.lm_measures(lm, table.words, NonFillers(table), "lm"), ["vidu", "en", "domo", "la"]
    assert found["lm_joint"][6] == pytest.approx(lm.cost(words, False, False))
    assert found["lm_given1"][6] == pytest.approx(lm.word_costs(words[2:], False, False)[-1])
    assert found["lm_end"][6] == pytest.approx(lm.word_costs(words[:3], False, True)[-1])
    assert found["lm_given3"][1] == pytest.approx(lm.word_costs(["mi"])[0])
    assert np.isnan(found["lm_given0"][3])


def test_pauses_lie_between_the_words_of_one_utterance():
    first, second = said("a b c"), said("d")
    first.start, first.end, second.start, second.end = [0, 1, 2.5], [1, 2, 3], [9], [10]
    found = columns.pause_measures(WordTable.of([first, second], "xxxx"))
    assert np.nan_to_num(found["pause_after"]).tolist() == [0, 0.5, 0, 0]
    assert np.nan_to_num(found["pause_before"]).tolist() == [0, 0, 0.5, 0]


def test_reparanda_are_rough_copies_or_not():
    utterance = said("it/E was/E uh/F it is red/E b-/E no/D blue and/E so on")
    assert [CLASSES[at] for at in to_classes(utterance.words, utterance.labels) if at] == [
        *("rough copy BE", "rough copy IP", "filler", "rough copy BE", "rough copy IP", "filler", "non-copy BE-IP")
    ]


def test_our_decoder_gives_crfsuites_marginals(tmp_path):
    rng, settings = np.random.default_rng(0), {"c2": 0.1, "max_iterations": 20}
    rows, starts = rng.integers(0, 6, 120).astype(np.uint32), np.arange(0, 61, 6)
    truth, features = (rows[::2] % 3).astype(np.uint8), Features(rows, np.arange(0, 121, 2))
    weights = run_crfsuite([(features, starts, truth)], 6, 3, "lbfgs", settings, lambda *_: None)
    follows = Features(np.zeros(50, np.uint32), np.append(0, np.cumsum(np.arange(60) % 6 > 0)))
    ours = score(weights, [features, follows], starts).posteriors()[0]
    items = rows.astype(str).reshape(10, 6, 2).tolist()
    trainer = pycrfsuite.Trainer("lbfgs", {**settings, "feature.possible_transitions": True}, verbose=False)
    for each, labels in zip(items, truth.astype(str).reshape(10, 6).tolist(), strict=True):
        trainer.append(each, labels)
    trainer.train(str(tmp_path / "model"))
    tagger = pycrfsuite.Tagger()
    with tagger.open(str(tmp_path / "model")):
        tagger.set(items[1])
        theirs = [[tagger.marginal(label, at) for label in "012"] for at in range(6)]
    assert ours[6:12] == pytest.approx(np.array(theirs), abs=1e-4)


def test_a_model_file_keeps_its_scores_and_refuses_weights_that_do_not_fit(models):
    chain, table = LinearChain.from_bytes(models["m3n"].files["filler-stage.npz"]), table_of("mi ehh vidu.")
    assert np.array_equal(LinearChain.from_bytes(chain.to_bytes()).chains(table).cliques, chain.chains(table).cliques)
    chain.weights[1] = chain.weights[1][1:]
    with pytest.raises(ValueError, match="do not fit"):
        LinearChain.from_bytes(chain.to_bytes())


def test_our_perceptron_tags_as_nltk_does():
    rng, words = random.Random(0), ["a", "be", "sing", "ring", "x-ray", "1999", "7", "the", "cat", "ca-"]
    texts = [rng.choices(words, k=rng.randint(1, 7)) for _ in range(200)]
    theirs = PerceptronTagger(load=False)
    theirs.train(
        [[(word, "D" if word == "the" else rng.choice("NVJ")) for word in text] for text in texts[:120]], nr_iter=2
    )
    for weights in theirs.model.weights.values():
        weights.update({tag: round(8 * weight) / 8 for tag, weight in weights.items()})
    found = pos.Perceptron(export_perceptron(theirs, 0)).tag([said(" ".join(text)) for text in texts])
    assert found == [tag for text in texts for _, tag in theirs.tag(text)]


def test_mandarin_characters_get_their_words_tag():
    assert pos.DictionaryTagger().tag([tokenize("我喜欢北京", "zh").utterance]) == ["r/s", "v/b", "v/e", "ns/b", "ns/e"]


def test_treebank_tokens_become_our_words(tmp_path):
    rows = ["1 It _ PRON PRP", "2 's _ AUX VBZ", "3-4 im _ _ _", "3 in _ ADP _", "4 dem _ DET _", "5 . _ PUNCT ."]
    path = tmp_path / "tags.conllu"
    path.write_text("# text\n" + "\n".join(row.replace(" ", "\t") for row in rows))
    assert tagged_speech(path, "en") == [[("it's", "PRP+V"), ("im", "ADP")]]
    path.write_text("just words\n")
    with pytest.raises(InputError, match=r"tags.conllu, line 1: .*CoNLL-U"):
        tagged_speech(path, "en")
