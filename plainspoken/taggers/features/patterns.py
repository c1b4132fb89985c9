"""Patterns of disfluency (Georgila et al. 2010): the rules of the ILP, and features of the CRF and the M3N."""

from __future__ import annotations

from functools import cache
from itertools import combinations

import numpy as np

from plainspoken.taggers.chain import Ints
from plainspoken.taggers.features.table import Mask, NonFillers, WordTable, code
from plainspoken.taggers.labels import BE, BE_IP, IE, IP, TAGS

RULES = {
    "repeated word": ("a | a",),
    "repeated pair": ("a b | a b",),
    "repeated phrase": ("a b c | a b c", "a b c d | a b c d", "a b c d e | a b c d e"),
    "substituted word": ("a | A",),
    "pair with last word substituted": ("a b | a B",),
    "pair with first word substituted": ("a b | A b",),
    "substitution in three": ("a b c | a b C", "a b c | a B c", "a b c | A b c"),
    "substitution in four": ("a b c d | a b c D", "a b c d | a b C d", "a b c d | a B c d", "a b c d | A b c d"),
    "substitution in five": (
        *("a b c d e | a b c d E", "a b c d e | a b c D e", "a b c d e | a b C d e"),
        *("a b c d e | a B c d e", "a b c d e | A b c d e"),
    ),
    "insertion before a word": ("a | _ a",),
    "insertion before a phrase": ("a b | _ a b", "a b | _ _ a b", "a b c | _ a b c", "a b c | _ _ a b c"),
    "insertion inside": ("a b | a _ b", "a b | a _ _ b", "a b c | a b _ c", "a b c | a _ b c", "a b c d | a b _ c d"),
    "deletion after a word": ("a _ | a",),
    "deletion after a phrase": (
        "a b _ | a b",
        "a b _ _ | a b",
        "a b c _ | a b c",
        "a b c _ _ | a b c",
        "a b c d _ | a b c d",
    ),
    "deletion inside": ("a _ b | a b", "a _ b c | a b c", "a b _ c | a b c"),
    "chain of repeats": ("a | a | a", "a | a | a | a", "a b | a b | a b"),
    "chain of partial repeats": ("a | a b | a b", "a b | a | a b", "a | a b c | a b c", "a | a _ | a", "a _ | a | a"),
}
"""`|` is an interruption point, and the repair follows the last. The same letter is the same word, its capital another
word with the same tag, and `_` a word that occurs nowhere else in the pattern. Fillers are not counted."""


def _strength(pattern: str) -> int:
    """Copied words count for a pattern, and the others against it."""
    symbols = pattern.replace("|", " ").split()
    return sum(2 if symbol.islower() else -2 if symbol == "_" else -3 for symbol in symbols)


def pattern_matches(table: WordTable, non_fillers: NonFillers) -> dict[str, Ints]:
    """For each pattern, the places that it boosts in an array of the non-fillers by `TAGS`, flattened."""
    columns = {name: table.columns[name][non_fillers.places] for name in ("word", "tag")}

    @cache
    def same(name: str, distance: int) -> Mask:
        return non_fillers.repeats(columns[name], distance)

    def boosted(tests: list[tuple[bool, str, int, int]], size: int, tags: list[int]) -> Ints:
        _, first_name, first_at, first_distance = tests[0]
        begins = np.flatnonzero(same(first_name, first_distance)[first_at:])
        begins = begins[non_fillers.left[begins] >= size]
        for differs, name, at, distance in tests[1:]:
            if not len(begins):
                break
            begins = begins[same(name, distance)[begins + at] != differs]
        return ((begins[:, None] + np.arange(len(tags))) * len(TAGS) + np.array(tags)).ravel()

    return {pattern: boosted(*_compiled(pattern)) for patterns in RULES.values() for pattern in patterns}


@cache
def _compiled(pattern: str) -> tuple[list[tuple[bool, str, int, int]], int, list[int]]:
    """The tests (whether it differs, in which column, at which word, from how far on), the size, and the tags."""
    symbols, tests = pattern.replace("|", " ").split(), []
    for (i, first), (j, second) in combinations(enumerate(symbols), 2):
        if "_" in (first, second):
            tests.append((True, "word", i, j - i))
        elif first == second:
            tests.append((False, "word", i, j - i))
        elif first.lower() == second.lower():
            tests += [(True, "word", i, j - i), (False, "tag", i, j - i)]
    lengths = [len(part.split()) for part in pattern.split("|")[:-1]]
    tags = [tag for length in lengths for tag in ([BE_IP] if length == 1 else [BE, *[IE] * (length - 2), IP])]
    return sorted(tests, key=lambda test: (test[0], test[1] == "tag")), len(symbols), tags


def pattern_columns(table: WordTable, non_fillers: NonFillers) -> dict[str, Ints]:
    """The strongest pattern that has each word in its reparandum, and the word's place there.

    From a small corpus a tagger would not learn that all copies are alike.
    """
    strengths, rules, places = np.zeros((3, len(non_fillers.places)), np.int64)
    found = pattern_matches(table, non_fillers)
    ranked = sorted((_strength(each), rule, each) for rule, patterns in RULES.items() for each in patterns)
    for strength, name, pattern in ranked:
        words, tags = np.divmod(found[pattern], len(TAGS))
        strengths[words], rules[words], places[words] = min(max(strength, 0), 8) // 2 + 1, code(name), tags + 1
    return {
        "copy": non_fillers.spread(strengths),
        "copy_rule": non_fillers.spread(rules),
        "copy_place": non_fillers.spread(places),
    }
