"""ELAN's `.eaf`. An emptied annotation stays, since others may refer to it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from plainspoken.formats import xml_source
from plainspoken.formats.annotation.tiers import Annotation, Tier, Tiered, annotation_slot
from plainspoken.formats.base import MILLISECONDS, Document, Request, whole
from plainspoken.formats.xml_source import Element

_DEEPEST_REFERENCE = 50
Times = tuple[float, float]


def _slot_times(root: Element) -> dict[str, float]:
    return {
        slot.get("TIME_SLOT_ID"): float(value) / MILLISECONDS
        for slot in root.find_all("TIME_SLOT")
        if (value := slot.get("TIME_VALUE")).isdecimal()
    }


def _annotations(tier: Element) -> list[Element]:
    return [inner for annotation in tier.find_all("ANNOTATION") for inner in annotation.children]


class _Timeline:
    """The times of every annotation: its own, or those of the one that it refers to."""

    def __init__(self, root: Element) -> None:
        slots = _slot_times(root)
        self._aligned: dict[str, Times] = {}
        self._references: dict[str, str] = {}
        for tier in root.find_all("TIER"):
            clock = 0.0  # A time slot may have no time. It then takes the last that is known.
            for annotation in _annotations(tier):
                get = annotation.get
                if reference := get("ANNOTATION_REF"):
                    self._references[get("ANNOTATION_ID")] = reference
                else:
                    start = slots.get(get("TIME_SLOT_REF1"), clock)
                    clock = slots.get(get("TIME_SLOT_REF2"), start)
                    self._aligned[get("ANNOTATION_ID")] = start, clock

    def times(self, annotation: Element) -> Times:
        name = annotation.get("ANNOTATION_ID")
        for _ in range(_DEEPEST_REFERENCE):
            if name not in self._references:
                break
            name = self._references[name]
        return self._aligned.get(name, (0.0, 0.0))


class Elan(Tiered):
    def escape(self, text: str) -> str:
        return xml_source.escape(text)

    def tiers(self) -> list[Tier]:
        root = xml_source.parse(self.source, "ANNOTATION_DOCUMENT", "an ELAN file")
        timeline, elements = _Timeline(root), list(root.find_all("TIER"))
        coded = {
            kind.get("LINGUISTIC_TYPE_ID")
            for kind in root.find_all("LINGUISTIC_TYPE")
            if kind.get("CONTROLLED_VOCABULARY_REF")
        }
        tiers = [self._tier(element, timeline, coded) for element in elements]
        by_name = {tier.name: tier for tier in tiers}
        for tier, element in zip(tiers, elements, strict=True):
            parent = by_name.get(element.get("PARENT_REF"))
            if parent and tier not in (parent, *parent.ancestors()):
                tier.parent = parent
        return tiers

    def _tier(self, element: Element, timeline: _Timeline, coded: set[str]) -> Tier:
        annotations = []
        for annotation in _annotations(element):
            for value in annotation.find_all("ANNOTATION_VALUE"):
                raw = self.source[value.inner_start : value.inner_end]
                slot = annotation_slot(raw, value.inner_start, xml_source.TEXT_MARKUP, xml_source.shown)
                annotations.append(Annotation(slot, *timeline.times(annotation)))
        get = element.get
        is_coded = get("LINGUISTIC_TYPE_REF") in coded
        return Tier(get("TIER_ID"), annotations, get("PARTICIPANT") or None, get("LANG_REF") or None, not is_coded)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Elan(whole(blocks), request.tiers)
