"""Read tagged text, and respell its tokens as our words."""

from __future__ import annotations

import re
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.training.taggers.files import read_lines, words_of

TaggedSentence = list[tuple[str, str]]
_CLITIC = re.compile(r"(?i)n['’]t|['’](s|m|d|re|ve|ll)")


def as_spoken(tokens: TaggedSentence, language: str) -> TaggedSentence:
    """Normalized, without punctuation, and with clitics joined to their hosts."""
    joined: TaggedSentence = []
    for token, tag in tokens:
        if joined and _CLITIC.fullmatch(token):
            host, host_tag = joined.pop()
            # "don't" works like "do", but "it's" is a subject and its verb.
            tag = host_tag if token[0] in "nN" else "PRP+V" if host_tag == "PRP" else "+" + tag[:1]
            token = host + token
        joined.append((token, "_".join(tag.split())))
    return [(word, tag) for token, tag in joined for word in words_of(token, language)]


def read_conllu(path: Path, language: str) -> list[TaggedSentence]:
    """Sentences with their language's own tags, or else the universal ones."""
    sentences: list[TaggedSentence] = [[]]
    spelled: list[str] = []
    for number, line in read_lines(path):
        fields = line.split("\t")
        if not line.strip():
            sentences.append([])
        elif line.startswith("#"):
            continue
        elif len(fields) < 5:
            raise InputError(f"{path}:{number}: expected the tab-separated columns of CoNLL-U; give a treebank file")
        elif span := re.fullmatch(r"(\d{1,4})-(\d{1,4})", fields[0]):
            # A contraction such as "im" is spoken as one word, and gets the tag of its first part.
            spelled = [] if re.search("['’]", fields[1]) else [fields[1]] + [""] * (int(span[2]) - int(span[1]))
        elif fields[0].isdigit():
            sentences[-1].append(
                (spelled.pop(0) if spelled else fields[1], fields[3] if fields[4] == "_" else fields[4])
            )
    spoken = [words for each in sentences if (words := as_spoken(each, language))]
    if not spoken:
        raise InputError(f"{path}: holds no tagged word; give a treebank file in CoNLL-U")
    return spoken
