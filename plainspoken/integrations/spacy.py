"""The spaCy component `plainspoken`. It annotates and never rewrites, so offsets and other components stay valid."""

from __future__ import annotations

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

from plainspoken import Cleaner
from plainspoken.core.results import Level

SPAN_KEY = "disfluencies"


class Component:
    """Sets `doc._.clean_text`, `doc.spans["disfluencies"]` (labelled by kind) and `token._.disfluency`."""

    def __init__(self, cleaner: Cleaner) -> None:
        self._cleaner = cleaner

    def __call__(self, doc: Doc) -> Doc:
        _declare_extensions()  # A worker process may have been given the component without its factory.
        analysis = self._cleaner.analyze(doc.text)
        doc._.clean_text = analysis.text
        spans: list[Span] = []
        for removal in analysis.removals:
            # Only tokens that go entirely: "b-b-budget" may be a single one.
            span = doc.char_span(removal.start, removal.end, label=removal.kind, alignment_mode="contract")
            if span:
                spans.append(span)
                for token in span:
                    token._.disfluency = removal.kind
        doc.spans[SPAN_KEY] = spans
        return doc


def _declare_extensions() -> None:
    for owner, name in ((Doc, "clean_text"), (Token, "disfluency")):
        if not owner.has_extension(name):
            owner.set_extension(name, default=None)


@Language.factory("plainspoken", default_config={"level": "standard", "engine": None, "model": None})
def make_component(nlp: Language, name: str, level: Level, engine: str | None, model: str | None) -> Component:
    _declare_extensions()
    language = "auto" if nlp.lang in (None, "xx", "mul") else str(nlp.lang)
    return Component(Cleaner(language, level=level, engine=engine, model=model))
