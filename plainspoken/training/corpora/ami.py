"""The AMI meeting corpus: NXT XML, with words, segments and disfluencies in sibling folders."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from plainspoken.text.record import Record

_NITE = "{http://nite.sourceforge.net/}"
_TYPES = {"19": "E", "1": "E", "16": "E", "5": "F", "3": "D", "4": "D"}


def _covered(element: ElementTree.Element, places: dict[str, int]) -> Iterator[int]:
    for child in element.iter(f"{_NITE}child"):
        ends = [places[name] for name in re.findall(r"id\((.*?)\)", child.attrib["href"]) if name in places]
        if ends:
            yield from range(ends[0], ends[-1] + 1)


def read(path: Path, language: str) -> Iterator[Record]:
    """A record for each segment of the speaker whose `*.disfluency.xml` this is."""
    meeting, side = path.name.split(".")[:2]

    def sibling(layer: str) -> ElementTree.Element:
        return ElementTree.parse(path.resolve().parent.parent / layer / f"{meeting}.{side}.{layer}.xml").getroot()

    elements = list(sibling("words"))
    places = {element.attrib[f"{_NITE}id"]: i for i, element in enumerate(elements)}
    labels = ["E" if element.get("trunc") else "O" for element in elements]
    # Parents come first, so a filler inside a reparandum keeps its own label.
    for disfluency in ElementTree.parse(path).iter("dsfl"):
        for pointer in disfluency.findall(f"{_NITE}pointer"):
            found = re.search(r"ami_dsfl_(\d+)", pointer.attrib["href"])
            if found and found[1] in _TYPES:
                for i in _covered(disfluency, places):
                    if labels[i] in "OE":
                        labels[i] = _TYPES[found[1]]
    for segment in sibling("segments"):
        record = Record(speaker=meeting[:6] + side, conversation=meeting)
        start: list[float] = []
        end: list[float] = []
        for i in _covered(segment, places):
            element = elements[i]
            if element.tag == "w" and element.text:
                record.add(element.text.replace("_", "") + ("-" if element.get("trunc") else ""), labels[i])
                if len(start) < len(record.words):
                    start.append(float(element.get("starttime", end[-1] if end else 0)))
                    end.append(float(element.get("endtime", start[-1])))
        record.start, record.end = start, end
        yield record
