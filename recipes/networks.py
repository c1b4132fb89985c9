"""What each bundled network trains on. `recipes.hybrid` runs these plans."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from plainspoken._speech import Utterance
from plainspoken.neural.mixture import Share
from plainspoken.neural.synthesis import Synthesizer
from plainspoken.neural.views import Views
from plainspoken.text.lexicon import lexicon

_SPEECH = Views(bare=0.25, misheard=0.04, tidied=0.2)
_UNITS = Views(bare=0.85, misheard=0.03, tidied=0.04)
_TURNS = Views(bare=0.15, misheard=0.25, tidied=0.17)
_MEETINGS = Views(bare=0.6, misheard=0.05, tidied=0.1)
_PROSE = Views(bare=0.2, misheard=0.02, tidied=0)
_SYNTHETIC = Views(bare=0.2, misheard=0.02, tidied=0.05)
_UNPUNCTUATED = Views(bare=0.1, misheard=0.05, tidied=0.1)


@dataclass(frozen=True)
class Plan:
    language: str
    epochs: int
    real: dict[str, tuple[int, Views, float]]
    """For each corpus: thousands of words an epoch, its views, and the chance that utterances run on."""
    synthetic: dict[str, int]
    """Thousands of words an epoch of each corpus's fluent side, with synthetic disfluencies."""
    counted: tuple[str, ...]
    tuned: tuple[str, ...]
    fluent: tuple[str, ...]
    """The corpora of the channel: for its counts, for its weights (their `dev` parts), and for its language model."""
    options: dict[str, Any] = field(default_factory=dict)
    width: int = 96
    start: str | None = None
    """The bundled model whose layers it starts from."""

    def shares(self, load: Callable[[str], list[Utterance]]) -> list[Share]:
        corpora = {name: load(name) for name in {**self.real, **self.synthetic}}
        shares = [
            Share(corpora[name], 1000 * words, views, None, run_on)
            for name, (words, views, run_on) in self.real.items()
        ]
        annotated = [each for name in self.real for each in corpora[name] if each.labels.strip("O")]
        for name, words in self.synthetic.items():
            fluent = [each for each in corpora[name] if each.labels.count("O") > 2]
            shares.append(
                Share(fluent, 1000 * words, _SYNTHETIC, Synthesizer(fluent, annotated, lexicon(self.language)), 0.1)
            )
        if "disfl-qa" in corpora:
            # Every one of its questions is disfluent, so the same questions come fluent too.
            questions = [
                each.take([i for i, label in enumerate(each.labels) if label == "O"]) for each in corpora["disfl-qa"]
            ]
            shares.append(Share(questions, 25_000, _PROSE))
        return shares


PLANS = {
    "en-open": Plan(
        "en",
        epochs=8,
        real={
            "ami": (160, _MEETINGS, 0.1),
            "rev": (160, Views(bare=0.35, misheard=0.08, tidied=0.12), 0),
            "disfl-qa": (90, _SPEECH, 0),
            "tatoeba-en": (50, _PROSE, 0),
            "ud-en": (80, _PROSE, 0.2),
        },
        synthetic={"tatoeba-en": 110, "ud-en": 40, "ami": 30, "rev": 30},
        counted=("ami", "rev"),
        tuned=("ami", "rev", "disfl-qa"),
        fluent=("ud-en",),
    ),
    "en": Plan(
        "en",
        epochs=12,
        real={
            "swda": (700, _UNITS, 0),
            "swda-turns": (600, _TURNS, 0.1),
            "ami": (130, _MEETINGS, 0.1),
            "rev": (160, Views(bare=0.05, misheard=0, tidied=0.1), 0),
            "disfl-qa": (110, _SPEECH, 0),
            "tatoeba-en": (50, _PROSE, 0),
            "ud-en": (100, _PROSE, 0.2),
        },
        synthetic={"tatoeba-en": 130, "ud-en": 40, "disfl-qa": 30},
        counted=("swda", "ami", "rev"),
        tuned=("swda", "ami", "disfl-qa"),
        fluent=("ud-en",),
        options={"clusters": 2, "min_counts": (3, 2, 3)},
    ),
    "de": Plan(
        "de",
        epochs=8,
        real={
            "duel-de": (90, _UNPUNCTUATED, 0.2),
            "pentoref": (30, _UNPUNCTUATED, 0.2),
            "tatoeba-de": (150, _PROSE, 0.1),
            "ud-de": (40, _PROSE, 0.1),
        },
        synthetic={"tatoeba-de": 220, "ud-de": 20, "duel-de": 30},
        counted=("duel-de", "pentoref"),
        tuned=("duel-de",),
        fluent=("tatoeba-de", "ud-de"),
        options={"min_counts": (3, 2, 3)},
        start="en-open",
    ),
    "zh": Plan(
        "zh",
        epochs=8,
        real={
            "duel-zh": (110, _UNPUNCTUATED, 0.2),
            "cs2w": (130, _SPEECH, 0.15),
            "tatoeba-zh": (50, _PROSE, 0.1),
            "kdconv": (70, _PROSE, 0),
            "ud-zh": (40, _PROSE, 0),
        },
        synthetic={"tatoeba-zh": 70, "kdconv": 40, "cs2w": 40, "duel-zh": 30},
        counted=("duel-zh", "cs2w"),
        tuned=("duel-zh", "cs2w"),
        fluent=("tatoeba-zh", "kdconv", "ud-zh"),
        options={"min_counts": (2, 2, 3)},
        start="en-open",
    ),
}
