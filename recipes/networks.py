"""What each bundled network trains on. `recipes.hybrid` runs these plans."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from plainspoken.core.speech import Utterance
from plainspoken.text.lexicon import Lexicon, lexicon
from plainspoken.training.lstm.fitting import Schedule
from plainspoken.training.mixture import Share
from plainspoken.training.synthesis import Synthesizer
from plainspoken.training.views import Views
from recipes.channel import RECIPES, Recipe

_SPEECH = Views(bare=0.25, misheard=0.04, tidied=0.2)
_UNITS = Views(bare=0.85, misheard=0.03, tidied=0.04)
_TURNS = Views(bare=0.15, misheard=0.25, tidied=0.17)
_MEETINGS = Views(bare=0.6, misheard=0.05, tidied=0.1)
_PROSE = Views(bare=0.2, misheard=0.02, tidied=0)
_SYNTHETIC = Views(bare=0.2, misheard=0.02, tidied=0.05)
_CASUAL = Views(bare=0.85, misheard=0, tidied=0)
_UNPUNCTUATED = Views(bare=0.1, misheard=0.05, tidied=0.1)


def sounds_spoken(sentence: Utterance, known: Lexicon) -> bool:
    """Written dialogue has its "Well," and "um" too, unlabelled, and would teach that they stay."""
    words = sentence.words
    size = known.openers.starting_at(words, 0, len(words)) or known.crutches.starting_at(words, 0, len(words))
    opens = size > 0 and sentence.marks[size - 1] == "," and words[0] not in known.answers
    return opens or not known.fillers.isdisjoint(words)


@dataclass(frozen=True)
class Plan:
    language: str
    schedule: Schedule
    real: dict[str, tuple[int, Views, float]]
    """For each corpus: thousands of words an epoch, its views, and the chance that utterances run on."""
    synthetic: dict[str, int]
    """Thousands of words an epoch of each corpus's fluent side, with synthetic disfluencies."""
    tuned: tuple[str, ...]
    """The corpora whose `dev` parts set the weights."""
    counted: tuple[str, ...] = ()
    """The corpora for a channel of its own, where the language's bundled one will not do."""
    casual: dict[str, int] = field(default_factory=dict)
    """The same, with the unannounced repairs of conversation, and mostly without punctuation."""
    growth: float = 1.0
    """For the annotated corpora: see `Share.growth`."""
    lean: float = 0.0
    """Taken off the cost of each deleted word after tuning. Chosen by F1 on development data, in steps of 0.15."""
    start: str | None = None
    """The bundled model whose layers it starts from."""

    def shares(self, load: Callable[[str], list[Utterance]]) -> list[Share]:
        known = lexicon(self.language)
        corpora = {name: load(name) for name in {**self.real, **self.synthetic, **self.casual}}
        for name, (_, views, _) in self.real.items():
            if views is _PROSE:
                corpora[name] = [each for each in corpora[name] if not sounds_spoken(each, known)]
        shares = [
            Share(
                corpora[name],
                1000 * words,
                views,
                run_on=run_on,
                clauses=name.startswith("tatoeba"),
                growth=1 if views is _PROSE else self.growth,
            )
            for name, (words, views, run_on) in self.real.items()
        ]
        annotated = [each for name in self.real for each in corpora[name] if each.labels.strip("O")]
        for amounts, views, tact in ((self.synthetic, _SYNTHETIC, 1), (self.casual, _CASUAL, 0.1)):
            for name, words in amounts.items():
                fluent = [each for each in corpora[name] if each.labels.count("O") > 2]
                shares.append(Share(fluent, 1000 * words, views, Synthesizer(fluent, annotated, known, tact), 0.1))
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
        schedule=Schedule(epochs=4),
        real={
            "ami": (160, _MEETINGS, 0.1),
            "rev": (160, Views(bare=0.35, misheard=0.08, tidied=0.12), 0),
            "disfl-qa": (90, _SPEECH, 0),
            "tatoeba-en": (70, _PROSE, 0.3),
            "ud-en": (80, _PROSE, 0.2),
        },
        synthetic={"tatoeba-en": 110, "ud-en": 40, "ami": 30, "rev": 30},
        counted=("ami", "rev"),
        tuned=("ami", "rev", "disfl-qa"),
    ),
    "en": Plan(
        "en",
        schedule=Schedule(epochs=14),
        real={
            "swda": (700, _UNITS, 0),
            "swda-turns": (600, _TURNS, 0.1),
            "ami": (130, _MEETINGS, 0.1),
            "rev": (160, Views(bare=0.05, misheard=0, tidied=0.1), 0),
            "disfl-qa": (110, _SPEECH, 0),
            "tatoeba-en": (70, _PROSE, 0.3),
            "ud-en": (100, _PROSE, 0.2),
        },
        synthetic={"tatoeba-en": 130, "ud-en": 40, "disfl-qa": 30},
        lean=0.3,
        tuned=("swda", "ami", "disfl-qa"),
    ),
    "de": Plan(
        "de",
        schedule=Schedule(epochs=8, dropout=0.2, forgetting=0.35),
        real={
            "duel-de": (110, _UNPUNCTUATED, 0.15),
            "pentoref": (30, _UNPUNCTUATED, 0.2),
            "tatoeba-de": (130, _PROSE, 0.4),
            "ud-de": (40, _PROSE, 0.1),
        },
        synthetic={"tatoeba-de": 150, "ud-de": 15},
        casual={"tatoeba-de": 70, "duel-de": 40},
        growth=4,
        tuned=("duel-de",),
        start="en-open",
    ),
    "zh": Plan(
        "zh",
        schedule=Schedule(epochs=12, dropout=0.25, forgetting=0.3),
        real={
            "duel-zh": (170, _UNPUNCTUATED, 0.1),
            "cs2w": (230, Views(bare=0.15, misheard=0.02, tidied=0.05), 0.1),
            "tatoeba-zh": (40, _PROSE, 0.4),
            "kdconv": (50, _PROSE, 0),
            "ud-zh": (40, _PROSE, 0),
        },
        synthetic={"tatoeba-zh": 40, "kdconv": 20},
        casual={"kdconv": 20, "cs2w": 40, "duel-zh": 20},
        growth=2,
        tuned=("duel-zh", "cs2w"),
        start="en-open",
    ),
}


def _usual_plan(language: str, recipe: Recipe) -> Plan:
    """German's schedule and about its amounts, shared out among the corpora of the language's channel."""

    def shared_out(names: Collection[str], words: int) -> dict[str, int]:
        return {name: max(words // len(names), 1) for name in names}

    speech = {name: (words, _SPEECH, 0.15) for name, words in shared_out(recipe.counted, 140).items()}
    prose = {name: (words, _PROSE, 0.3) for name, words in shared_out(recipe.fluent, 170).items()}
    synthetic = shared_out(recipe.fluent or recipe.counted, 165)
    return Plan(language, PLANS["de"].schedule, speech | prose, synthetic, tuple(recipe.dev), start="en-open")


def plans() -> dict[str, Plan]:
    """Those above, and the usual one for each other language of `recipes.channel`."""
    return PLANS | {
        language: _usual_plan(language, each) for language, each in RECIPES.items() if language not in PLANS
    }
