"""Every rule, by name and in order. Of each list, the first rule that applies decides."""

from __future__ import annotations

from collections.abc import Callable, Collection
from enum import Flag, auto
from typing import Any, NamedTuple

from plainspoken.policy.rules import doubles, mandarin, markers, repairs, words


class Use(Flag):
    """Who needs a rule: which engines, and for what.

    Text is what `clean` writes for a reader. Labels follow the corpora, which also mark emphasis and answers. The
    small engines have never read the language, so they need rules for much that the encoder knows.
    """

    SMALL_TEXT = auto()
    SMALL_LABELS = auto()
    ENCODER_TEXT = auto()
    ENCODER_LABELS = auto()
    SMALL = SMALL_TEXT | SMALL_LABELS
    ENCODER = ENCODER_TEXT | ENCODER_LABELS
    TEXT = SMALL_TEXT | ENCODER_TEXT
    LABELS = SMALL_LABELS | ENCODER_LABELS
    ALL = SMALL | ENCODER


class Rule(NamedTuple):
    name: str
    applies: Callable[..., Any]
    use: Use
    label: str | None = "O"
    """What the words become. None leaves them as the engine labelled them."""
    certain: bool = False
    """Whether the removal is as sure as a list can be, whatever the engine's confidence."""


class Rules(NamedTuple):
    """The rules, by what they are asked about."""

    fillers: tuple[Rule, ...]
    """Words on the language's lists of fillers and doubtful fillers."""
    crutches: tuple[Rule, ...]
    """Other words that begin a listed crutch, or that the engine takes for fillers."""
    answers: tuple[Rule, ...]
    """Words such as "yes" that the engine takes for markers."""
    fragments: tuple[Rule, ...]
    doubted: tuple[Rule, ...]
    """Words that the engine keeps without being sure."""
    markers: tuple[Rule, ...]
    unrepaired: tuple[Rule, ...]
    """Reparanda that nothing follows."""
    repairs: tuple[Rule, ...]
    doubles: tuple[Rule, ...]
    han_doubles: tuple[Rule, ...]

    def chosen(self, use: Use, without: Collection[str] = ()) -> Rules:
        return Rules(*(tuple(rule for rule in each if use in rule.use and rule.name not in without) for each in self))

    def names(self) -> list[str]:
        return list(dict.fromkeys(rule.name for each in self for rule in each))


RULES = Rules(
    fillers=(
        Rule("inside-marker", mandarin.filler_in_marker, Use.ALL, "D"),
        Rule("inside-word", mandarin.filler_in_word, Use.ALL),
        Rule("mentioned", words.mentioned, Use.ALL),
        Rule("answer", words.answer, Use.TEXT),
        Rule("capitals", words.capitals, Use.ALL),
        Rule("unit", words.unit, Use.ALL),
        Rule("noun", words.noun, Use.SMALL | Use.ENCODER_TEXT),
        Rule("particle", mandarin.filler_is_particle, Use.TEXT),
        Rule("backchannel", words.backchannel, Use.SMALL_LABELS, None),
        Rule("meant-filler", words.meant_filler, Use.ENCODER),
        Rule("listed-filler", words.listed_filler, Use.ALL, "F", certain=True),
        Rule("set-off-filler", words.set_off_filler, Use.SMALL, "F", certain=True),
        Rule("interjection", words.interjection, Use.TEXT, "F"),
    ),
    crutches=(
        Rule("set-off-crutch", words.set_off_crutch, Use.SMALL, "D", certain=True),
        Rule("unlisted-filler", words.unlisted_filler, Use.ALL, "D"),
    ),
    answers=(Rule("answer-as-repair", words.answer_as_repair, Use.TEXT),),
    fragments=(
        Rule("suspended-hyphen", words.suspended_hyphen, Use.ALL),
        Rule("fragment", words.fragment, Use.SMALL, "E", certain=True),
    ),
    doubted=(Rule("doubted-repeat", words.doubted_repeat, Use.SMALL, "E"),),
    markers=(
        Rule("mentioned", markers.mentioned, Use.TEXT),
        Rule("particle", mandarin.marker_is_particle, Use.TEXT),
        Rule("inside-word", mandarin.marker_in_word, Use.TEXT),
        Rule("needs-commas", markers.needs_commas, Use.SMALL_TEXT),
        Rule("literal", markers.literal, Use.SMALL_TEXT),
        Rule("missed-repair", markers.missed_repair, Use.SMALL_TEXT),
        Rule("missed-repair", markers.doubted_repair, Use.ENCODER_TEXT),
        Rule("likely-literal", markers.likely_literal, Use.SMALL_TEXT),
        Rule("crutch-in-prose", markers.crutch_in_prose, Use.SMALL_TEXT),
        Rule("unlikely", markers.unlikely, Use.SMALL_TEXT),
        Rule("unsure", markers.unsure, Use.ENCODER_TEXT),
    ),
    unrepaired=(
        Rule("unrepaired", repairs.unrepaired, Use.SMALL_TEXT),
        Rule("unrepaired", repairs.unfinished, Use.ENCODER_TEXT),
        Rule("unrepaired-fact", repairs.unrepaired_fact, Use.LABELS),
    ),
    repairs=(
        Rule("fact", repairs.fact, Use.SMALL | Use.ENCODER_TEXT),
        Rule("before-lookalike", repairs.before_lookalike, Use.TEXT),
        Rule("numbers-meet", repairs.numbers_meet, Use.SMALL),
        Rule("dictation", repairs.dictation, Use.ALL),
        Rule("definition", repairs.definition, Use.SMALL),
        Rule("term-ends-clause", repairs.term_ends_clause, Use.SMALL),
        Rule("sentence-end", repairs.sentence_end, Use.SMALL_TEXT),
        Rule("sentence-end", repairs.new_sentence, Use.ENCODER_TEXT),
        Rule("ordinary-term", repairs.ordinary_term, Use.SMALL_TEXT),
        Rule("unlikely", repairs.unlikely_repeat, Use.SMALL_TEXT),
        Rule("inside-word", mandarin.repair_in_word, Use.SMALL_TEXT),
        Rule("literal", repairs.literal, Use.SMALL_TEXT),
        Rule("parallel-phrase", repairs.parallel_phrase, Use.SMALL_TEXT),
        Rule("correction-in-prose", repairs.correction_in_prose, Use.SMALL_TEXT),
        Rule("unlikely", repairs.unlikely, Use.SMALL_TEXT),
        Rule("unsure", repairs.unsure, Use.ENCODER_TEXT),
    ),
    doubles=(
        Rule("emphasis", doubles.emphasis, Use.TEXT),
        Rule("name", doubles.name, Use.TEXT),
        Rule("whole-clause", doubles.whole_clause, Use.TEXT),
        Rule("clause-boundary", doubles.clause_boundary, Use.SMALL_TEXT),
        Rule("grammar", doubles.grammar, Use.SMALL_TEXT),
    ),
    han_doubles=(
        Rule("emphasis", mandarin.listed_double, Use.TEXT),
        Rule("inside-word", mandarin.double_in_word, Use.SMALL_TEXT),
        Rule("doubled-verb", mandarin.doubled_verb, Use.SMALL_TEXT),
        Rule("doubled-character", mandarin.doubled_character, Use.SMALL_TEXT),
        Rule("doubled-word", mandarin.doubled_word, Use.SMALL_TEXT),
    ),
)
