"""Synthetic disfluencies: fluent text sent through a noisy channel that repeats, breaks off and corrects."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from random import Random
from typing import NamedTuple

from plainspoken.core.speech import Utterance
from plainspoken.text import han
from plainspoken.text.lexicon import Lexicon
from plainspoken.training.views import resegmented

_Word = tuple[str, ...]
"""A dictionary word: one token, or several Han characters."""
_APOLOGY, _UNMARKED_FRAGMENT = 0.05, 0.6
_COPIES = (1,) * 30 + (2, 2, 2, 3, 4, 5)
"""How often a short repeat is said before its last copy."""


class _Spoken(NamedTuple):
    word: _Word
    mark: str = " "
    label: str = "O"


class _Slip(NamedTuple):
    reparandum: list[_Word]
    announced: float
    """The chance that an editing term follows. A slip that reads as fluent text without one has 1."""


def _dictionary_words(utterance: Utterance) -> list[_Spoken]:
    spoken: list[_Spoken] = []
    for word, mark, shape, label in zip(
        utterance.words, utterance.marks, utterance.shapes, utterance.labels, strict=True
    ):
        if label == "O":
            spoken.append(_Spoken((*spoken.pop().word, word) if shape in "me" and spoken else (word,), mark))
    return spoken


class Synthesizer:
    def __init__(
        self, fluent: Sequence[Utterance], annotated: Sequence[Utterance], known: Lexicon, tact: float = 1
    ) -> None:
        """Wrong words come from `fluent`; fillers and the lengths of deleted regions follow `annotated`.

        `tact` scales the chance of an editing term: people say far fewer to each other than they do in dictation.
        """
        self._tact = tact
        self._sentences = [[spoken.word for spoken in _dictionary_words(each)] for each in fluent]
        self._whole = [
            words
            for words, each in zip(self._sentences, fluent, strict=True)
            if 2 < len(words) < 9 and each.marks.strip() == "." and not each.labels.strip("O")
        ]
        self._beginning_with: defaultdict[_Word, list[list[_Word]]] = defaultdict(list)
        for words in self._whole:
            self._beginning_with[words[0]].append(words)
        self._after: defaultdict[_Word, list[tuple[list[_Word], int]]] = defaultdict(list)
        self._between: defaultdict[tuple[_Word, _Word], list[_Word]] = defaultdict(list)
        self._forms: defaultdict[str, list[_Word]] = defaultdict(list)
        for words in self._sentences:
            for i, (before, word, after) in enumerate(zip([(), *words], words, [*words[1:], ()], strict=False)):
                self._after[before].append((words, i))
                self._between[before, after].append(word)
                self._forms[word[0][:4]].append(word)
        said = Counter(
            word for each in annotated for word, label in zip(each.words, each.labels, strict=True) if label == "F"
        )
        self._fillers = [word for word in said.elements() if word in known.fillers or not known.fillers]
        self._fillers += sorted(known.fillers) * (len(self._fillers) // 20 + 1)
        regions = (len(list(run)) for each in annotated for label, run in groupby(each.labels) if label == "E")
        self._lengths = [length for length in regions if length <= 6] + [1, 2, 3]
        self._known = known
        self._editing_terms = [term for term in known.editing_terms.sorted() if term not in known.weak_editing_terms]
        self._editing_terms += known.phrases("common_editing_terms").sorted() * 6
        self._retractions = known.phrases("retractions").sorted()
        self._apologies = known.phrases("apologies").sorted()
        self._crutches = (known.set_off_crutches or known.crutches).sorted()
        self._list_ends = [(word,) for word in sorted(known.list_ends)]

    def disfluent(self, utterance: Utterance, random: Random) -> Utterance:
        spoken = _dictionary_words(utterance)
        words = [each.word for each in spoken]
        inserted: dict[int, list[_Spoken]] = {}
        for _ in range(1 + int(random.random() * (0.2 + len(words) / 14) + 0.1) if words else 0):
            at = 0 if random.random() < 0.22 else random.randrange(len(words))
            if at not in inserted:
                inserted[at] = self._disfluency(spoken, words, at, random)
        said = [each for i, word in enumerate(spoken) for each in (*inserted.get(i, ()), word)]
        if self._apologies and random.random() < _APOLOGY * self._tact:
            said = self._apologized(said, random)
        if said and self._fillers and random.random() < 0.03:
            said[-1:] = [
                said[-1]._replace(mark=random.choice(" ,")),
                _Spoken((random.choice(self._fillers),), said[-1].mark, "F"),
            ]
        tokens = [token for each in said for token in each.word]
        marks = "".join([" " * (len(each.word) - 1) + each.mark for each in said])
        return resegmented(Utterance(tokens, marks, "x" * len(tokens), "".join([e.label * len(e.word) for e in said])))

    def _disfluency(self, spoken: list[_Spoken], words: list[_Word], at: int, random: Random) -> list[_Spoken]:
        """What is said before `words[at]`."""
        comma = random.choice("  ,")
        draw = random.random()
        if draw < 0.17:
            return self._filler(comma, random)
        if draw < 0.2:
            set_off = self._crutches and (at == 0 or spoken[at - 1].mark != " ")
            return [_Spoken(random.choice(self._crutches), ",", "D")] if set_off else []
        if draw < 0.23 and at == 0:
            return self._retracted(words, random)
        if draw < 0.3 and at and len(spoken[at - 1].word) > 1 and spoken[at - 1].mark == " ":
            return self._echo(spoken, at)
        if draw < 0.35:
            return self._parallel(words[at - 1] if at else (), words[at:], random)
        clause_end = next((i + 1 for i in range(at, len(words)) if spoken[i].mark != " "), len(words))
        slips = (self._repeat, self._break_off, self._inflect, self._omit, self._replace, self._stray)
        make = random.choices(slips, (30, 15, 7, 8, 26, 14))[0]
        slip = make(words[at - 1] if at else (), words[at:clause_end], random)
        announced = random.random() < slip.announced * self._tact
        if not slip.reparandum or (announced and not self._editing_terms):
            return []
        said = [_Spoken(word, " ", "E") for word in slip.reparandum]
        said[-1] = said[-1]._replace(mark="-" if random.random() < 0.1 else random.choice((comma, comma, ",")))
        if random.random() < 0.3:
            said += self._filler(comma, random)
        if announced:
            for _ in range(1 + (random.random() < 0.2)):
                said.append(_Spoken(random.choice(self._editing_terms), random.choice((comma, said[-1].mark)), "D"))
        return said

    def _apologized(self, said: list[_Spoken], random: Random) -> list[_Spoken]:
        """The plain use of an editing term: it joins two whole clauses, which often begin alike, and all stays."""
        other = self._beginning_with.get(said[0].word) if said and random.random() < 0.6 else None
        clause = random.choice(other or self._whole or [[]])
        if not clause or not said or clause[:2] == [each.word for each in said[:2]]:
            return said
        apology = _Spoken(random.choice(self._apologies), ",")
        return [*map(_Spoken, clause[:-1]), _Spoken(clause[-1], random.choice(",,,.")), apology, *said]

    def _echo(self, spoken: list[_Spoken], at: int) -> list[_Spoken]:
        """The last character of the word before, said again. That word becomes its own first copy."""
        *whole, last = spoken[at - 1].word
        spoken[at - 1] = _Spoken(tuple(whole))
        return [_Spoken((last,), " ", "E"), _Spoken((last,))]

    def _filler(self, mark: str, random: Random) -> list[_Spoken]:
        return [_Spoken((random.choice(self._fillers),), mark, "F")] if self._fillers else []

    def _parallel(self, before: _Word, rest: list[_Word], random: Random) -> list[_Spoken]:
        """No disfluency, though it looks like one: the earlier items of a list, which stay."""
        size = random.choice((1, 2, 2, 3, 3, 4, 5, 6))
        kept = rest[: size - 1]
        if len(rest) < size or not self._list_ends or rest[size - 1][0] in self._known.function_words:
            return []
        said: list[_Spoken] = []
        for _ in range(random.choice((1, 2, 2))):
            item = [*kept, *self._continuation(kept[-1] if kept else before, 1, random)]
            if len(item) < size or item[-1] == rest[size - 1] or item[-1][0] in self._known.function_words:
                return []
            said += [*map(_Spoken, item[:-1]), _Spoken(item[-1], ",")]
        if size > 3 and random.random() < 0.5:
            return said
        return [*said[:-1], said[-1]._replace(mark=random.choice(" ,")), _Spoken(random.choice(self._list_ends))]

    def _retracted(self, words: list[_Word], random: Random) -> list[_Spoken]:
        """A whole sentence, taken back."""
        if not self._retractions:
            return []
        other = self._continuation(words[0], 12, random)
        wrong = [words[0], *other] if random.random() < 0.5 else [*words[:-1], *other[-1:]]
        said = [_Spoken(word, " ", "E") for word in wrong[:14] or words]
        said[-1] = said[-1]._replace(mark=random.choice("..,"))
        return [*said, _Spoken(random.choice(self._retractions), random.choice("..,"), "D")]

    def _continuation(self, word: _Word, size: int, random: Random) -> list[_Word]:
        """What some other sentence says after `word`."""
        if word not in self._after:
            return []
        sentence, at = random.choice(self._after[word])
        return sentence[at : at + size]

    def _repeat(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        copy = rest[: random.choice(self._lengths)]
        return _Slip(copy * (random.choice(_COPIES) if len(copy) < 3 else 1), 0.02)

    def _break_off(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        *whole, last = rest[: random.choice((1, 1, 1, 2, 2, 3))]
        if han.is_han(last[0]):
            return _Slip([*whole, last[: random.randint(1, max(1, len(last) - 1))]], 0.02)
        if len(last[0]) < 3:
            return _Slip([], 0)
        part = last[0][: random.randint(1, len(last[0]) - 1)].rstrip("-")
        return _Slip([*whole, (part if random.random() < _UNMARKED_FRAGMENT else part + "-",)], 0.02)

    def _inflect(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        """Another form of the last word: `mein meinen`."""
        *whole, last = rest[: random.choice((1, 1, 2, 3))]
        return _Slip([*whole, random.choice(self._forms.get(last[0][:4], [last]))], 0.1)

    def _omit(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        """The repair adds a word: `the balance, the remaining balance`."""
        copy = rest[: random.choice((3, 3, 4, 5))]
        if len(copy) < 3:
            return _Slip([], 0)
        del copy[random.randrange(1, len(copy) - 1)]
        return _Slip(copy, 0.15)

    def _replace(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        """A wrong word that fits the slot, with some right ones before and after it."""
        at = min(random.choice((0, 0, 1, 1, 1, 2, 2, 3, 4)), len(rest) - 1)
        left, right = rest[at - 1] if at else before, rest[at + 1] if at + 1 < len(rest) else ()
        fitting = self._between.get((left, right), [rest[at]])
        wrong = [random.choice(fitting)]
        if wrong == [rest[at]]:
            wrong = self._continuation(left, 1, random)
        tail = rest[at + 1 : at + 1 + random.choice((0, 0, 0, 1, 1, 2))]
        grammatical = all(word[0] in self._known.function_words for word in (*wrong, rest[at]))
        announced = 0.25 if grammatical else 0.8 if at > 2 else 0.4 if at else 0.7 if tail else 1
        return _Slip([*rest[:at], *wrong, *tail] if wrong else [], announced)

    def _stray(self, before: _Word, rest: list[_Word], random: Random) -> _Slip:
        """The sentence sets out another way, and starts again."""
        right = rest[: random.choice((0, 1, 1, 2, 2))]
        wrong = self._continuation(right[-1] if right else before, random.choice((1, 1, 2, 2, 3)), random)
        return _Slip([*right, *wrong], 0.35 if len(right) > 1 else 0.55 if right else 1)
