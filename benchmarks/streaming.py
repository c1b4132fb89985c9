"""F1 against the delay of `Cleaner.stream()`, a word at a time: `python -m benchmarks.streaming CORPORA`."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks.sets import EvaluationSet
from plainspoken import Cleaner
from plainspoken.training.corpora import swda


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--engine")
    parser.add_argument("--calls", type=int, default=2, help="how many calls to feed; each word is a run of the engine")
    arguments = parser.parse_args()
    calls = sorted((arguments.corpora / "swda/dev").rglob("*.utt.csv"))[: arguments.calls]
    turns = [turn for call in calls for turn in swda.read(call, "en", whole_turns=True) if turn.words]
    cleaner = Cleaner("en", level="thorough", engine=arguments.engine)
    print("| Delay in words | F1, as written | F1, without case and punctuation |\n|---|--:|--:|")
    written = [list(zip(turn.words, turn.labels, strict=True)) for turn in turns]
    bare = [[(word.lower().strip(",.?!"), label) for word, label in turn if "-" not in word[-2:]] for turn in written]
    for delay in (1, 2, 4, 8, None):
        cells = []
        for view in (written, bare):
            rows = [
                {"text": " ".join(word for word, _ in turn), "clean": " ".join(w for w, label in turn if label == "O")}
                for turn in view
            ]
            if delay:
                stream = cleaner.stream(delay)
                cleaned = ["".join(map(stream.feed, row["text"].split())) + stream.flush() for row in rows]
            else:
                cleaned = [cleaner.clean(row["text"]) for row in rows]
            cells.append(f"{EvaluationSet('en', rows).text_figures(cleaned)['F1']:.1f}")
        print(f"| {delay or 'whole turn'} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
