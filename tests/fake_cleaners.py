"""Cleaners whose decisions are plain to see, so that tests of files do not depend on a model."""

import io
import json
import os
import random
import re
import signal

from plainspoken.batch.convert import Job, convert
from plainspoken.core.results import Analysis, Edit, Removal, apply_edits
from plainspoken.formats.base import Request

WORD = re.compile(r"[\u3400-\u9fff]|(?:[^\W_\u3400-\u9fff]|[\u0300-\u036f'’])+")
FILLERS = {"um", "uh", "äh", "a\u0308h", "ähm", "呃", "嗯"}


class RuleCleaner:
    """Removes fillers, and the first of two equal runs of up to three words within a sentence."""

    def __init__(self):
        self.passages, self.languages = [], []

    def choose(self, text, words):
        keys = [word[0].lower() for word in words]
        kinds = {i: "filler" for i, key in enumerate(keys) if key in FILLERS}
        rest = [i for i in range(len(words)) if i not in kinds]
        for size in (1, 2, 3):
            for at in range(len(rest) - 2 * size + 1):
                first, second = rest[at : at + size], rest[at + size : at + 2 * size]
                between = text[words[first[0]].start() : words[second[0]].start()]
                if [keys[i] for i in first] == [keys[i] for i in second] and not re.search("[.?。]", between):
                    kinds.update(dict.fromkeys(first, "repetition"))
        return kinds

    def analyze(self, text):
        words = list(WORD.finditer(text))
        kinds = self.choose(text, words)
        removals = [
            Removal(*words[i].span(), words[i][0], kind, 0.9 if kind == "filler" else 0.6)
            for i, kind in sorted(kinds.items())
        ]
        edits = []
        for first in (i for i in sorted(kinds) if i - 1 not in kinds):
            after = next((i for i in range(first, len(words)) if i not in kinds), None)
            last = words[(after or len(words)) - 1]
            following = words[after].start() if after else len(text)
            if first == 0 and after is None:
                edits.append(Edit(0, len(text)))
            elif first and (after is None or re.search("[.?。]", text[last.end() : following])):
                edits.append(Edit(words[first - 1].end(), last.end()))
            else:
                edits.append(Edit(words[first].start(), following))
                if words[first][0][0].isupper() and text[following].islower():
                    edits.append(Edit(following, following + 1, text[following].upper()[0]))
        return Analysis(text, apply_edits(text, edits), removals, edits, "en", len(words), "M")

    def analyze_passages(self, passages, language=None):
        self.passages += passages
        self.languages += dict.fromkeys(passage.language or language for passage in passages)
        return [self.analyze(passage.text) for passage in passages]


class RandomCleaner(RuleCleaner):
    def __init__(self, seed, share):
        super().__init__()
        self.random, self.share = random.Random(seed), share

    def choose(self, text, words):
        return {i: "correction" for i in range(len(words)) if self.random.random() < self.share}


def run(content, name="<stdin>", to="same", cleaner=None, colour=False, **request):
    """Text in gives text out, and bytes give bytes."""
    data = content.encode() if isinstance(content, str) else content
    job = Job(cleaner or RuleCleaner(), Request(**request), to, colour)
    output = b"".join(convert(job, io.BytesIO(data), name))
    if to == "json":
        return json.loads(output)
    return output.decode() if isinstance(content, str) else output


def passages(content, name="<stdin>", **request):
    cleaner = RuleCleaner()
    run(content, name, cleaner=cleaner, **request)
    return cleaner.passages


class DyingCleaner(RuleCleaner):
    """Kills the first process that meets the word "victim", and notes its id in a file."""

    def __init__(self, note):
        super().__init__()
        self.note = note

    def analyze(self, text):
        if "victim" in text and not self.note.exists():
            self.note.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return super().analyze(text)
