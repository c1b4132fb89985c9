"""The two baselines: a word list with exact repeats, and a plain python-crfsuite tagger.

    python -m benchmarks.baseline train CORPORA FOLDER      trains the taggers into FOLDER
    python -m benchmarks.baseline clean MODEL LANGUAGE      cleans standard input, a line at a time
    python -m benchmarks.baseline label MODEL LANGUAGE      labels the "words" of each JSON line there

It stands alone, as someone would write it in an afternoon: cleaning imports nothing of Plainspoken.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pycrfsuite

if TYPE_CHECKING:
    from plainspoken.core.speech import Utterance

Labeller = Callable[[Sequence[str], Sequence[str] | None], list[str]]
"""From lower-case words, and the character after each if they come from text, to labels."""

_FILLERS = {"en": "uh um uhm umm uhh er erm ah eh hmm", "de": "äh ähm öh öhm hm hmm ehm eh", "zh": "嗯 呃 额"}
_WORD = re.compile(r"[\u3400-\u9fff]|(?:(?![\u3400-\u9fff])[\w'-])+")
_REACH = 12
_TRAINING = {
    "en-words": {"swda": 1},
    "en-text": {"swda-turns": 3, "rev": 1, "disfl-qa": 1},
    "de-words": {"duel-de": 1, "pentoref": 1},
    "de-text": {"duel-de": 1, "pentoref": 1},
    "zh-words": {"duel-zh": 1},
    "zh-text": {"cs2w": 1, "duel-zh": 1},
}
"""For each tagger, its corpora: every utterance (1), or every third (3)."""


def rules(language: str) -> Labeller:
    fillers = _FILLERS[language].split()

    def label(words: Sequence[str], marks: Sequence[str] | None) -> list[str]:
        labels = ["F" if word in fillers else "E" if word[-1:] == "-" else "O" for word in words]
        for size in range(4, 0, -1):
            places = [at for at, given in enumerate(labels) if given == "O"]
            left = [words[at] for at in places]
            for start in range(len(left) - size):
                if left[start : start + size] == left[start + size : start + 2 * size]:
                    for at in places[start : start + size]:
                        labels[at] = "E"
        return labels

    return label


def _distances(words: Sequence[str]) -> list[int]:
    """How far ahead each word comes again, or 0."""
    ahead = (words[at + 1 : at + 1 + _REACH] for at in range(len(words)))
    return [near.index(word) + 1 if word in near else 0 for word, near in zip(words, ahead, strict=True)]


def _features(words: Sequence[str], marks: Sequence[str] | None, fillers: Sequence[str]) -> list[list[str]]:
    places = [at for at, word in enumerate(words) if word not in fillers]
    spoken = [words[at] for at in places]
    w, edge = ["^"] * 3 + spoken + ["$"] * 3, [0] * 3
    on, back = edge + _distances(spoken) + edge, edge + _distances(spoken[::-1])[::-1] + edge
    rows = [["filler", word] for word in words]
    for i, at in enumerate(places, 3):
        pause_after, pause_before = (
            at + 1 < len(words) and words[at + 1] in fillers,
            at > 0 and words[at - 1] in fillers,
        )
        row = ["bias", f"from{min(i, 7)}", f"to{min(len(w) - i, 7)}", f"cut{w[i][-1:] == '-'}{w[i + 1][-1:] == '-'}"]
        row += [f"begins{w[i + 1] != w[i] and w[i + 1].startswith(w[i].rstrip('-'))}", f"after{pause_before}"]
        row += [f"on{on[i]} {w[i]}", f"back{back[i]} {w[i]}", f"pause{pause_after} {on[i]}", f"x{on[i]} {back[i + 1]}"]
        row += [f"next{on[i]} {on[i + 1]}", f"last{on[i - 1]} {on[i]}", f"both{on[i - 1]} {on[i]} {on[i + 1]}"]
        row += [f"1:{k} {w[i + k]}" for k in range(-2, 4)]
        row += [f"2:{k} {w[i + k]} {w[i + k + 1]}" for k in range(-2, 3)]
        row += [f"3:{k} {w[i + k]} {w[i + k + 1]} {w[i + k + 2]}" for k in range(-2, 1)]
        row += [f"skip:{k} {w[i]} {w[i + k]}" for k in (2, 3)]
        row += [f"on:{k} {on[i + k]}" for k in range(-3, 3)] + [f"back:{k} {back[i + k]}" for k in range(-1, 4)]
        if marks:
            row += [f"m {w[i]}{marks[at]}", f"mm {marks[at - 1] if at else '^'}{w[i]}{marks[at]}"]
            row.append(f"mx {marks[at]}{on[i]} {back[i + 1]}")
        rows[at] = row
    return rows


def crf(model: Path, language: str) -> Labeller:
    tagger, fillers = pycrfsuite.Tagger(), _FILLERS[language].split()
    tagger.open(str(model))
    return lambda words, marks: [tag[0] for tag in tagger.tag(_features(words, marks, fillers))]


def clean(line: str, label: Labeller) -> str:
    found = list(_WORD.finditer(line))
    labels = label([word[0].lower() for word in found], [line[word.end() : word.end() + 1].strip() for word in found])
    return " ".join(word[0] for word, given in zip(found, labels, strict=True) if given == "O")


def fit(speech: Iterable[Utterance], name: str, path: Path) -> None:
    from plainspoken.channel.tags import to_tags

    trainer = pycrfsuite.Trainer(params={"c1": 0.1, "c2": 1, "max_iterations": 60, "feature.minfreq": 2}, verbose=False)
    for written in speech:
        each = written.bare() if name == "en-words" else written
        marks = [mark.strip() for mark in each.marks] if name.endswith("text") else None
        tags = [f"{label}{tag}" for label, tag in zip(each.labels, to_tags(each.labels), strict=True)]
        trainer.append(_features(each.words, marks, _FILLERS[name[:2]].split()), tags)
    trainer.train(str(path))


def train(corpora: Path, folder: Path, name: str) -> Path:
    """The file of the tagger `name`, which is trained unless it is there."""
    from recipes import data

    path = folder / f"{name}.crfsuite"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        fit(
            (each for corpus, step in _TRAINING[name].items() for each in data.load(corpora, corpus)[::step]),
            name,
            path,
        )
    return path


if __name__ == "__main__":
    verb, first, second = sys.argv[1:]
    if verb == "train":
        for tagger_name in _TRAINING:
            train(Path(first), Path(second), tagger_name)
    else:
        labeller = crf(Path(first), second)
        for text in sys.stdin:
            if verb == "label":
                print(json.dumps({"labels": labeller(json.loads(text)["words"], None)}))
            else:
                print(clean(text, labeller))
