"""What each stage of the encoders' training reads."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from plainspoken.core.speech import Utterance
from plainspoken.text.lexicon import lexicon
from plainspoken.training.encoder.fitting import EncoderSchedule
from plainspoken.training.mixture import MakesDisfluent, Share
from plainspoken.training.synthesis import Synthesizer
from plainspoken.training.views import Views
from recipes.encoder.corpora import language_of
from recipes.encoder.hesitations import Hesitations

_SPEECH = Views(bare=0.2, misheard=0.02, tidied=0.15, halting=0.06)
_WRITTEN = Views(bare=0.06, misheard=0, tidied=0.1, halting=0.04)
_UNITS = Views(bare=0.93, misheard=0.02, tidied=0.01)
_TURNS = Views(bare=0.1, misheard=0.25, tidied=0.12, halting=0.03)
_MEETINGS = Views(bare=0.75, misheard=0.03, tidied=0.05)
_UNPUNCTUATED = Views(bare=0.1, misheard=0.02, tidied=0.08)
_PROSE = Views(bare=0.15, misheard=0, tidied=0)
_SYNTHETIC = Views(bare=0.25, misheard=0.01, tidied=0.05, halting=0.06)
_CASUAL = Views(bare=0.7, misheard=0, tidied=0.05)
_AS_WRITTEN = Views(bare=0, misheard=0, tidied=0)
_HESITANT = Views(bare=0.1, misheard=0, tidied=0)
"""Such a part gets fillers and nothing else: see `Hesitations`."""
HABITS = {"en": "ami", "de": "duel-de", "zh": "duel-zh"}
"""The corpus whose fillers and repeats the synthetic ones follow."""
_MOST_SENTENCES = 40_000


class Part(NamedTuple):
    corpus: str
    words: int
    """Thousands of words, over the whole stage."""
    views: Views
    run_on: float = 0.0
    tact: float | None = None
    """Where it is given, synthetic disfluencies are put in: see `Synthesizer`."""

    def share(self, utterances: list[Utterance], habits: list[Utterance], words: int) -> Share:
        synthesizer: MakesDisfluent | None = None
        known = lexicon(language_of(self.corpus))
        if self.tact is not None:
            fluent = [each for each in utterances if each.labels.count("O") > 2]
            utterances = fluent[:: 1 + len(fluent) // _MOST_SENTENCES]
            synthesizer = Synthesizer(utterances, habits, known, self.tact)
        elif self.views is _HESITANT:
            synthesizer = Hesitations(sorted(known.fillers))
        return Share(utterances, words, self.views, synthesizer, self.run_on, seams=self.views is _AS_WRITTEN)


@dataclass(frozen=True)
class Stage:
    start: str | None
    """The stage that it trains on from, or None for the pretrained model."""
    schedule: EncoderSchedule
    parts: tuple[Part, ...]
    depth: int = 6
    """How many of the pretrained model's twelve layers it has. Those that its start lacks are put on top."""


STAGES = {
    "base": Stage(
        None,
        EncoderSchedule(rounds=5, rate=1.7e-4, last_rate=0.47),
        (
            Part("ami", 94, _MEETINGS, 0.1),
            Part("rev", 106, _SPEECH),
            Part("disfl-qa", 62, _WRITTEN),
            Part("disfl-qa:clean", 9, _PROSE),
            Part("marked-en", 69, _SPEECH),
            Part("contrast-en", 56, _WRITTEN),
            Part("ud-en:hard", 12, _PROSE),
            Part("ud-en", 25, _AS_WRITTEN, 0.4),
            Part("tatoeba-en", 19, _AS_WRITTEN, 0.4),
            Part("tatoeba-en", 50, _SYNTHETIC, 0.1, tact=1),
            Part("duel-de", 106, _UNPUNCTUATED, 0.15),
            Part("pentoref", 25, _UNPUNCTUATED, 0.2),
            Part("marked-de", 44, _WRITTEN),
            Part("contrast-de", 56, _WRITTEN),
            Part("bundestag-de:hard", 38, _PROSE),
            Part("tatoeba-de:hard", 12, _PROSE),
            Part("bundestag-de", 25, _AS_WRITTEN, 0.4),
            Part("tatoeba-de", 19, _AS_WRITTEN, 0.4),
            Part("tatoeba-de", 69, _SYNTHETIC, 0.1, tact=1),
            Part("bundestag-de", 25, _CASUAL, tact=0.1),
            Part("duel-de", 19, _CASUAL, 0.1, tact=0.1),
            Part("duel-zh", 144, _UNPUNCTUATED, 0.1),
            Part("cs2w", 262, _WRITTEN, 0.05),
            Part("marked-zh", 175, _SPEECH),
            Part("contrast-zh", 88, _WRITTEN),
            Part("audreyt-zh:hard", 44, _PROSE),
            Part("kdconv:hard", 12, _PROSE),
            Part("ud-zh", 12, _PROSE),
            Part("audreyt-zh", 31, _AS_WRITTEN, 0.3),
            Part("tatoeba-zh", 19, _AS_WRITTEN, 0.4),
            Part("tatoeba-zh", 56, _SYNTHETIC, 0.1, tact=1),
            Part("kdconv", 38, _CASUAL, tact=0.1),
        ),
    ),
    "open": Stage(
        "base",
        EncoderSchedule(rounds=10, rate=1.25e-4, frozen=2, seed=1),
        (
            Part("ami", 80, _MEETINGS, 0.1),
            Part("rev", 100, _SPEECH),
            Part("disfl-qa", 50, _WRITTEN),
            Part("disfl-qa:clean", 10, _PROSE),
            Part("marked-en", 170, _SPEECH),
            Part("marked-en", 20, _AS_WRITTEN),
            Part("speech-en", 40, _SPEECH),
            Part("contrast-en", 180, _WRITTEN),
            Part("contrast-en", 50, _AS_WRITTEN),
            Part("ud-en:hard", 15, _PROSE),
            Part("ud-en", 30, _AS_WRITTEN, 0.4),
            Part("ud-en:lists", 10, _AS_WRITTEN),
            Part("tatoeba-en", 60, _SYNTHETIC, 0.1, tact=1),
            Part("duel-de", 130, _UNPUNCTUATED, 0.15),
            Part("pentoref", 20, _UNPUNCTUATED, 0.2),
            Part("marked-de", 110, _WRITTEN),
            Part("marked-de", 25, _AS_WRITTEN),
            Part("speech-de", 25, _WRITTEN),
            Part("contrast-de", 200, _WRITTEN),
            Part("contrast-de", 55, _AS_WRITTEN),
            Part("bundestag-de:hard", 60, _PROSE),
            Part("tatoeba-de:hard", 20, _PROSE),
            Part("bundestag-de", 50, _AS_WRITTEN, 0.4),
            Part("tatoeba-de", 20, _AS_WRITTEN, 0.4),
            Part("bundestag-de:lists", 30, _AS_WRITTEN),
            Part("tatoeba-de:lists", 10, _AS_WRITTEN),
            Part("tatoeba-de", 130, _SYNTHETIC, 0.1, tact=1),
            Part("tatoeba-de", 60, _CASUAL, 0.1, tact=0.1),
            Part("bundestag-de", 40, _SYNTHETIC, tact=0.1),
            Part("duel-de", 30, _CASUAL, 0.1, tact=0.1),
            Part("duel-zh", 220, _UNPUNCTUATED, 0.1),
            Part("cs2w", 280, _WRITTEN, 0.05),
            Part("marked-zh", 470, _SPEECH),
            Part("speech-zh", 50, _SPEECH),
            Part("contrast-zh", 250, _WRITTEN),
            Part("contrast-zh", 35, _AS_WRITTEN),
            Part("audreyt-zh:hard", 80, _PROSE),
            Part("kdconv:hard", 15, _PROSE),
            Part("crosstalk-zh:hard", 15, _PROSE),
            Part("ud-zh", 45, _PROSE),
            Part("audreyt-zh", 45, _AS_WRITTEN, 0.3),
            Part("tatoeba-zh", 110, _SYNTHETIC, 0.1, tact=1),
            Part("kdconv", 60, _CASUAL, tact=0.1),
        ),
    ),
    "open-final": Stage(
        "open",
        EncoderSchedule(rounds=16, rate=1.3e-4, frozen=1, seed=4),
        (
            Part("ami", 90, _MEETINGS, 0.1),
            Part("rev", 100, _SPEECH),
            Part("disfl-qa", 50, _WRITTEN),
            Part("disfl-qa:clean", 10, _PROSE),
            Part("marked-en", 200, _SPEECH),
            Part("marked-en", 15, _AS_WRITTEN),
            Part("contrast-en", 200, _WRITTEN),
            Part("contrast-en", 35, _AS_WRITTEN),
            Part("contrast-en:lists", 15, _AS_WRITTEN),
            Part("ud-en:telling", 20, _PROSE),
            Part("tatoeba-en:telling", 15, _PROSE),
            Part("ud-en", 30, _AS_WRITTEN, 0.4),
            Part("ud-en:lists", 10, _AS_WRITTEN),
            Part("tatoeba-en", 60, _SYNTHETIC, 0.1, tact=1),
            Part("duel-de", 220, _UNPUNCTUATED, 0.15),
            Part("pentoref", 30, _UNPUNCTUATED, 0.2),
            Part("marked-de", 300, _WRITTEN),
            Part("marked-de", 25, _AS_WRITTEN),
            Part("marked-de", 120, _SYNTHETIC, tact=0.1),
            Part("contrast-de", 420, _WRITTEN),
            Part("contrast-de", 70, _AS_WRITTEN),
            Part("contrast-de:lists", 25, _AS_WRITTEN),
            Part("contrast-de", 100, _SYNTHETIC, tact=0.3),
            Part("bundestag-de:hard", 40, _PROSE),
            Part("bundestag-de:telling", 170, _PROSE),
            Part("tatoeba-de:telling", 25, _PROSE),
            Part("ud-de", 25, _PROSE),
            Part("bundestag-de", 50, _AS_WRITTEN, 0.4),
            Part("tatoeba-de", 20, _AS_WRITTEN, 0.4),
            Part("bundestag-de:lists", 30, _AS_WRITTEN),
            Part("tatoeba-de:lists", 10, _AS_WRITTEN),
            Part("tatoeba-de", 150, _SYNTHETIC, 0.1, tact=1),
            Part("tatoeba-de", 70, _CASUAL, 0.1, tact=0.1),
            Part("bundestag-de", 60, _SYNTHETIC, tact=0.1),
            Part("duel-de", 30, _CASUAL, 0.1, tact=0.1),
            Part("duel-zh", 260, _UNPUNCTUATED, 0.1),
            Part("cs2w", 560, _WRITTEN, 0.05),
            Part("cs2w", 80, _CASUAL, tact=0.1),
            Part("marked-zh", 1200, _SPEECH),
            Part("contrast-zh", 560, _WRITTEN),
            Part("contrast-zh", 60, _AS_WRITTEN),
            Part("contrast-zh", 60, _SYNTHETIC, tact=0.3),
            Part("audreyt-zh:hard", 40, _PROSE),
            Part("audreyt-zh:telling", 110, _PROSE),
            Part("kdconv:telling", 30, _PROSE),
            Part("crosstalk-zh:hard", 15, _PROSE),
            Part("ud-zh", 70, _PROSE),
            Part("audreyt-zh", 45, _AS_WRITTEN, 0.3),
            Part("tatoeba-zh", 110, _SYNTHETIC, 0.1, tact=1),
            Part("kdconv", 90, _CASUAL, tact=0.1),
            Part("contrast-en", 60, _HESITANT),
            Part("tatoeba-en", 30, _HESITANT, 0.3),
            Part("contrast-de", 130, _HESITANT),
            Part("tatoeba-de", 130, _HESITANT, 0.3),
            Part("contrast-zh", 120, _HESITANT),
            Part("tatoeba-zh", 80, _HESITANT, 0.3),
        ),
    ),
    "en": Stage(
        "open",
        EncoderSchedule(rounds=8, rate=1.4e-4, frozen=1, seed=2),
        (
            Part("swda", 1100, _UNITS),
            Part("swda-turns", 567, _TURNS, 0.1),
            Part("ami", 73, _MEETINGS, 0.1),
            Part("rev", 100, _WRITTEN),
            Part("disfl-qa", 80, _WRITTEN),
            Part("disfl-qa:clean", 7, _PROSE),
            Part("marked-en", 133, _WRITTEN),
            Part("marked-en", 13, _AS_WRITTEN),
            Part("contrast-en", 147, _WRITTEN),
            Part("contrast-en", 33, _AS_WRITTEN),
            Part("ud-en:hard", 13, _PROSE),
            Part("ud-en", 33, _AS_WRITTEN, 0.4),
            Part("tatoeba-en", 13, _AS_WRITTEN, 0.4),
            Part("ud-en:lists", 10, _AS_WRITTEN),
            Part("tatoeba-en", 47, _SYNTHETIC, 0.1, tact=1),
        ),
    ),
    "en-final": Stage(
        "en",
        EncoderSchedule(rounds=15, rate=1.15e-4, frozen=3, seed=3),
        (
            Part("swda:telling", 2100, _UNITS),
            Part("swda-turns", 1150, _TURNS, 0.1),
            Part("ami", 170, _MEETINGS, 0.1),
            Part("rev", 170, _WRITTEN),
            Part("disfl-qa", 110, _WRITTEN),
            Part("disfl-qa:clean", 10, _PROSE),
            Part("marked-en", 420, _WRITTEN),
            Part("marked-en", 25, _AS_WRITTEN),
            Part("contrast-en", 380, _WRITTEN),
            Part("contrast-en", 60, _AS_WRITTEN),
            Part("contrast-en:lists", 25, _AS_WRITTEN),
            Part("contrast-en", 80, _SYNTHETIC, tact=0.3),
            Part("ud-en:hard", 20, _PROSE),
            Part("ud-en:telling", 35, _PROSE),
            Part("tatoeba-en:telling", 25, _PROSE),
            Part("ud-en", 70, _AS_WRITTEN, 0.4),
            Part("tatoeba-en", 30, _AS_WRITTEN, 0.4),
            Part("ud-en:lists", 15, _AS_WRITTEN),
            Part("ud-en", 40, _SYNTHETIC, tact=0.3),
            Part("tatoeba-en", 80, _SYNTHETIC, 0.1, tact=1),
            Part("contrast-en", 150, _HESITANT),
            Part("tatoeba-en", 100, _HESITANT, 0.3),
        ),
        depth=10,
    ),
}

BUNDLES = {"en-open": "open-final", "de": "open-final", "zh": "open-final", "en": "en-final"}
"""The stage behind each bundled name."""
