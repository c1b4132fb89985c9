"""One language's engine and policy at work: text to tokens, tokens to labels, labels to cuts, cuts to edits."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from plainspoken.core.engine import Engine
from plainspoken.core.punctuation import Punctuator
from plainspoken.core.results import Analysis, Edit, Passage, Removal, apply_edits
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.policy import limits
from plainspoken.policy.cuts import Cut, kept_places, placed
from plainspoken.policy.mending import analysis_of, cuts_of, mend
from plainspoken.policy.policy import Policy, Wishes
from plainspoken.policy.rules.table import RULES, Use
from plainspoken.text.tokens import Tokens, time_words, tokenize

if TYPE_CHECKING:
    from plainspoken.pipeline.labelling import Labelled
    from plainspoken.text.record import Record


class Editor:
    def __init__(self, language: str, engine: Engine, wishes: Wishes, without: Collection[str] = ()) -> None:
        """`without` names rules to switch off, to measure what they earn."""
        self.language, self.engine = language, engine
        self._punctuator = engine if isinstance(engine, Punctuator) else None
        engines = Use.ENCODER if self._punctuator else Use.SMALL
        self._policy = Policy(language, RULES.chosen(engines & Use.TEXT, without), wishes)
        self._label_rules = RULES.chosen(engines & Use.LABELS, without)

    def _tokens(self, passage: Passage) -> Tokens:
        tokens = tokenize(passage.text, self.language)
        tokens.utterance.speaker = passage.speaker
        if passage.times:
            time_words(tokens, passage.times)
        return tokens

    def first_reading(self, text: str) -> tuple[Tokens, list[Cut]]:
        """For live speech, which is read again at each word anyway."""
        tokens = tokenize(text, self.language)
        return tokens, self._policy.cuts(text, tokens, self.engine.label([tokens.utterance])[0])

    def decide(self, text: str, reasons: dict[int, str]) -> list[Cut]:
        """`reasons` gets the name of the rule or setting that decided, by each word's place."""
        tokens = tokenize(text, self.language)
        return self._cuts(text, tokens, self.engine.label([tokens.utterance])[0], reasons)

    def _cuts(
        self, text: str, tokens: Tokens, labelling: Labelling, reasons: dict[int, str] | None = None
    ) -> list[Cut]:
        """A removal can lay bare another, so the encoder reads its own result until it finds no more."""
        cuts = fresh = self._policy.cuts(text, tokens, labelling, reasons)
        for _ in range(limits.REREADINGS if self._punctuator else 0):
            kept = kept_places(cuts, len(tokens.starts)) if fresh else []
            if not any(labelling.confidence[at] >= limits.WORTH_REREADING for at in kept):
                break
            fresh = self._reread(apply_edits(text, self.edits(text, tokens, cuts)), tokens.utterance.take(kept), kept)
            cuts = sorted(cuts + fresh)
            if reasons is not None:
                reasons.update((at, "second-reading") for cut in fresh for at in range(cut.start, cut.end))
        return cuts

    def _reread(self, cleaned: str, rest: Utterance, kept: list[int]) -> list[Cut]:
        """What would go from the cleaned text, by the places that its words `kept` have in the original."""
        tokens = tokenize(cleaned, self.language)
        if tokens.utterance.words != rest.words:
            return []
        tokens.utterance.start, tokens.utterance.end = rest.start, rest.end
        return placed(self._policy.cuts(cleaned, tokens, self.engine.label([tokens.utterance])[0]), kept)

    def edits(self, text: str, tokens: Tokens, cuts: Sequence[Cut]) -> list[Edit]:
        return mend(text, tokens, cuts, self._policy.known, self._punctuator)

    def _analysis(self, text: str, tokens: Tokens, cuts: Sequence[Cut], cluster: str | None) -> Analysis:
        return analysis_of(text, tokens, cuts, self.language, cluster, self._punctuator)

    def analyze(self, passages: Sequence[Passage]) -> list[Analysis]:
        tokenized = list(map(self._tokens, passages))
        labellings = self.engine.label([tokens.utterance for tokens in tokenized])
        return [
            self._analysis(passage.text, tokens, self._cuts(passage.text, tokens, labelling), labelling.cluster)
            for passage, tokens, labelling in zip(passages, tokenized, labellings, strict=True)
        ]

    def mend(self, passage: Passage, removals: Iterable[Removal]) -> Analysis:
        tokens = self._tokens(passage)
        return self._analysis(passage.text, tokens, cuts_of(tokens, removals), None)

    def label(self, records: Sequence[Record]) -> list[Labelled]:
        from plainspoken.pipeline.labelling import label_records

        return label_records(records, self.language, self.engine.label, self._label_rules)
