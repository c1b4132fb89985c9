"""The feature templates of the three papers and our additions, as a list for each clique order."""

from __future__ import annotations

from plainspoken.taggers.features.templates import ATOM

ByOrder = list[list[str]]


def slide(template: str, window: int) -> list[str]:
    """`template` at every shift that keeps it within `window` words of the current one."""
    atoms = [(name, sign, int(offset)) for name, sign, offset in ATOM.findall(template)]
    reached = [offset for _, _, offset in atoms]
    return [
        " ".join(f"{name}{sign}{offset + shift}" for name, sign, offset in atoms)
        for shift in range(-window - min(reached), window - max(reached) + 1)
    ]


def joined(*sets: ByOrder) -> ByOrder:
    orders = range(max(map(len, sets)))
    return [[text for each in sets if order < len(each) for text in each[order]] for order in orders]


def _ngram(column: str, length: int, sign: str = "@") -> str:
    return " ".join(f"{column}{sign}{offset}" for offset in range(length))


TRANSITIONS = ""
"""The template of no columns fires everywhere."""

WANG_FILLER: ByOrder = [
    [*slide("word@0", 4), *slide("tag@0", 4)],
    [
        *slide(_ngram("word", 2), 4),
        *slide(_ngram("tag", 2), 4),
        *slide(_ngram("tag", 3), 4),
        *("match word 3", "match word 3 pair", "match tag 0", "match tag 1 pair"),
    ],
    [TRANSITIONS],
]
"""Table 1 of Wang, Ng and Sim."""

WANG_LM = ["lm_joint", "lm_given3", "lm_history", "lm_end", "lm_back3", "lm_back2", "lm_back1", "lm_given0"]
WANG_EDIT: ByOrder = joined(
    WANG_FILLER,
    [
        [f"word@0 word@{offset}" for offset in range(-6, 7) if abs(offset) > 1],
        [
            *slide(_ngram("word", 3), 4),
            "match word 1 skip value",
            *slide("tag@0 word@1", 2),
            *slide("word@0 tag@1", 2),
            *(f"{far}{column}~-2 {column}~-1" for column in ("word", "tag") for far in ("", f"{column}~-3 ")),
        ],
        [
            *("match tag 0 skip", "match tag 0 skip value"),
            *(f"steps {name}" for name in (*WANG_LM, "pause_before", "pause_after")),
        ],
    ],
)
"""Their Table 2."""

WRITING = [
    *("mark@0 word@0", "mark@-1 word@0 mark@0", "mark@-1 shape@0", "mark@0 word@1 mark@1", "mark@0 shape@1 tag@0"),
    *("fragment@0", "fragment@1", "fragment@-1", "fragment@2", "shape@0 word@0", "suffix@0"),
]
"""Punctuation, case and fragments, which the papers leave out."""

COPIES = ["steps copy", "copy_rule@0 copy_place@0", "copy@0 copy_place@0", "copy_rule@0 tag@0", "copy@0 mark@0"]

M3N_FILLER = joined(WANG_FILLER, [["word@-1 word@0 word@1"], ["word@0", *WRITING]])
M3N_EDIT = joined(
    WANG_EDIT,
    [
        ["word~1 word~2", "word@0 word~1 word~2", "word@0 word_next@0"],
        [
            *WRITING,
            *COPIES,
            "copy@-1 copy_place@-1",
            *("word@0", "word~-1 word@0", "word@0 word~1", "tag~-1 tag@0 tag~1", "word~-1 tag@0", "tag~-1 word@0"),
            *("match word 4 skip", "match word 4 skip pair", "match stem 0 skip", "match tag 1 skip pair"),
            *("word_next@0 word_next~1", "word_next~-1 word_next@0", "word_last@0 word_last~1", "word_last@0 word@0"),
            *("word_last@0 tag~-1 tag@0", "word_last@0 word~-1", "word_last@0 lm_surprise@0", "word_last@0 mark~-1"),
            *("word_next@0 tag@0 tag~1", "word_next@0 depth@0", "word_next@0 mark@0", "word_last@0 is_filler@-1"),
            *(
                "fragment@0 left@0",
                "depth@0 tag@0",
                "depth@0 left@0",
                "begins_next@0",
                "begins_next~-1",
                "lm_surprise@0 tag@0",
            ),
            *("is_filler@0 word@0", "steps lm_surprise", "lm_surprise~1"),
        ],
        ["is_filler@-1 is_filler@0 is_filler@1", "word_last@0", "word_next~-1", "mark@-1 mark@0"],
    ],
)


def _repetitions(column: str) -> list[str]:
    return [f"{column}_next@0", f"{column}_next@0 {column}_pattern@0", f"{column}_last~1 {column}_pattern~1"]


GEORGILA = [
    f"{' '.join(f'{column}@{offset}' for offset in offsets)}"
    for column in ("word", "tag")
    for offsets in ([0], [1], [-1, 0], [0, 1], [-2, -1, 0], [0, 1, 2])
]

CHO = [
    *GEORGILA,
    *_repetitions("word"),
    *_repetitions("tag"),
    *(f"{model}_given{k}~1" for model in ("lm", "taglm") for k in range(4)),
    *("lm_surprise@0", "lm_surprise~1", "lm_surprise~2", "taglm_surprise~1", "lm_end~1"),
]
CHO_CLUSTERS = ["cluster@0", "cluster@0 cluster~1", *_repetitions("cluster")]
CHO_PHRASE_TABLE = ["same_translation@0", "same_phrase@0"]

OUR_CRF = [
    *CHO,
    *COPIES,
    *WRITING,
    *(TRANSITIONS, "word@-1", "word~2", "word@0 word~1", "word~1 word~2", "word@-1 word@0 word@1", "word@0 word~2"),
    *("tag~-1 tag@0 tag~1", "tag@0 word~1", "word@0 tag~1", "tag~1 tag~2 tag~3", "word@0 tag~1 tag~2"),
    *("match word 3 skip", "match word 4 skip pair", "match stem 0 skip", "match tag 1 skip pair"),
    *("word_next@0 word@0", "word_next@0 word_next~1", "word_next~-1 word_next@0", "word_next@0 tag@0 tag~1"),
    *("word_last~1 word~1", "word_last~1 word@0", "word_last~1 tag@0 tag~1", "word_last~1 lm_surprise~1"),
    *("word_last~1 mark@0", "word_next@0 depth@0", "word_last~1 is_filler@1", "depth@0 left@0", "depth@0 tag~1"),
    *("fragment@0 left@0", "begins_next@0", "pause_after@0"),
]
