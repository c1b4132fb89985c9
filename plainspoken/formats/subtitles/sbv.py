"""YouTube's SBV: `start,end` on a line, then the text. An emptied cue is dropped."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats.base import Document, Request, last_match, parts, seconds
from plainspoken.formats.signatures import SBV_TIMES
from plainspoken.formats.subtitles.captions import Captions, Carried
from plainspoken.formats.subtitles.cues import Cue
from plainspoken.formats.subtitles.srt_vtt import tagged_lines

_TIMING = re.compile(rf"(?<![^\r\n])\ufeff?{SBV_TIMES}")
_CUTS = [re.compile(rf"{end}[\r\n]+(?={SBV_TIMES}[\r\n])") for end in ("[.!?。！？]", "")]


class Sbv(Captions):
    def cues(self) -> list[Cue]:
        timings = list(_TIMING.finditer(self.source))
        ends = [*(timing.start() for timing in timings[1:]), len(self.source)]
        return [
            Cue(
                seconds(timing[1]),
                seconds(timing[2]),
                tagged_lines(self.source, timing.end(), end),
                (timing.start(), end),
            )
            for timing, end in zip(timings, ends, strict=False)
        ]


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    carried = Carried()
    for text, line in parts(blocks, lambda text: last_match(_CUTS, text)):
        if line == 1 and text.strip() and not _TIMING.search(text):
            raise InputError("line 1: has no cue times (0:00:01.000,0:00:02.000); try --format text")
        yield Sbv(text, carried)
