"""Treebanks in CoNLL-U: their sentences as fluent text, and their tags for our words."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.core.textfiles import read_lines
from plainspoken.training.corpora.fluent import words_of

TaggedSentence = list[tuple[str, str]]
_TEXT = "# text = "
_CLITIC = re.compile(r"(?i)n['’]t|['’](s|m|d|re|ve|ll)")


@dataclass
class TreebankSentence:
    text: str = ""
    tokens: TaggedSentence = field(default_factory=list)
    """With the language's own tags, or else the universal ones."""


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


def read_conllu(path: Path) -> list[TreebankSentence]:
    sentences = [TreebankSentence()]
    spelled: list[str] = []
    for number, line in enumerate(read_lines(path), 1):
        line = line.rstrip("\r\n")
        fields = line.split("\t")
        if not line.strip():
            sentences.append(TreebankSentence())
        elif line.startswith("#"):
            if line.startswith(_TEXT):
                sentences[-1].text = line.removeprefix(_TEXT)
        elif len(fields) < 5:
            raise InputError(f"{path}, line {number}: expected the tab-separated columns of CoNLL-U; give a treebank")
        elif span := re.fullmatch(r"(\d{1,4})-(\d{1,4})", fields[0]):
            # A contraction such as "im" is spoken as one word, and gets the tag of its first part.
            spelled = [] if re.search("['’]", fields[1]) else [fields[1]] + [""] * (int(span[2]) - int(span[1]))
        elif fields[0].isdigit():
            _, token, _, universal_tag, own_tag, *_ = fields
            tag = universal_tag if own_tag == "_" else own_tag
            sentences[-1].tokens.append((spelled.pop(0) if spelled else token, tag))
    return [sentence for sentence in sentences if sentence.tokens]


def tagged_speech(path: Path, language: str) -> list[TaggedSentence]:
    spoken = [words for each in read_conllu(path) if (words := as_spoken(each.tokens, language))]
    if not spoken:
        raise InputError(f"{path}: holds no tagged word; give a treebank in CoNLL-U")
    return spoken
