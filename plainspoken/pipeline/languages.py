"""Give each stretch of speech to the model of its language, and leave alone what has none."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

from plainspoken.core.errors import LanguageError
from plainspoken.core.notices import warn
from plainspoken.core.results import Analysis, Passage
from plainspoken.pipeline.stretches import Analyze, Stretch, analyze_stretches
from plainspoken.pipeline.switching import Costs, margins
from plainspoken.text.detect import (
    OTHER,
    candidates,
    costs_of,
    declared_code,
    has_strange_word,
    language_name,
    latin_languages,
    lookalikes,
    other_language,
)

# On the scale of `text.detect`, where a telling word counts up to 5.
_SWITCH = 3.5
_SWITCH_INSIDE_A_PASSAGE = 5.0
_SWITCH_IN_A_MIXED_MEETING = 2.0
_OFTEN = 0.15
"""A meeting is mixed if the language changes after this share of its passages."""
_DECLARED = 4.0
_BY_DEFAULT = 1.0
_WITHOUT_A_MODEL = 2.5
_SPEAKERS_OWN = 2.0
_DOUBT = 3.0
"""A language whose margin is below this is still likely."""
_NEARLY_ALL = 0.9
_NEXT_TO_NOTHING = 0.02
_SURE_NAME = 0.8
_LIKELY_NAME = 0.5
_NEIGHBOURS = 2
_SAMPLE = 6000
_LENGTH = 150
"""Characters that stand in for a sentence where there is no punctuation."""

_SENTENCE_END = re.compile(r"[.!?。！？](?:[\"'”’)]*+\s++|(?<![.!?])[”」』]*+)(?=[^\s。！？])")


@dataclass(slots=True)
class _Sentence:
    passage: int
    start: int
    text: str
    costs: Costs
    mark: str | None
    margins: Costs = ()
    language: str = ""

    def is_in_doubt(self) -> bool:
        return sorted(self.margins)[1] < _DOUBT


def _sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Speech without full stops is cut into lengths, since its language may change too."""
    for start, end in pairwise([0, *map(re.Match.end, _SENTENCE_END.finditer(text)), len(text)]):
        while end - start > 2 * _LENGTH and (cut := text.find(" ", start + _LENGTH, end - _LENGTH // 2) + 1):
            yield start, cut
            start = cut
        yield start, end


def _sentences(passages: Sequence[Passage]) -> Iterator[_Sentence]:
    for index, passage in enumerate(passages):
        text = passage.text
        for start, end in _sentence_spans(text):
            if costs := costs_of(text[start:end]):
                yield _Sentence(index, start, text[start:end], costs, declared_code(passage.language))


def _prior(declared: str | None) -> Costs:
    codes = candidates()
    if declared:
        return [0 if code == (declared if declared in codes else OTHER) else _DECLARED for code in codes]
    return [0, *[_BY_DEFAULT] * (len(codes) - 2), _WITHOUT_A_MODEL]


def _decide(sentences: list[_Sentence], prior: Costs, switch: float) -> None:
    switches = [
        _SWITCH_INSIDE_A_PASSAGE if one.passage == following.passage else switch
        for one, following in pairwise(sentences)
    ]
    found, codes = margins(prior, [sentence.costs for sentence in sentences], switches), candidates()
    for sentence, its_margins in zip(sentences, found, strict=True):
        sentence.margins, sentence.language = its_margins, codes[its_margins.index(0)]


def _sizes(sentences: Iterable[_Sentence]) -> Counter[str]:
    """How much is said in each language. In bytes, Mandarin takes about as much room as the others do."""
    sizes: Counter[str] = Counter()
    for sentence in sentences:
        sizes[sentence.language] += len(sentence.text.encode(errors="replace"))
    return sizes


def _favour_speakers_languages(sentences: list[_Sentence], passages: Sequence[Passage]) -> None:
    by_speaker: dict[str, list[_Sentence]] = {}
    for sentence in sentences:
        if speaker := passages[sentence.passage].speaker:
            by_speaker.setdefault(speaker, []).append(sentence)
    for own in by_speaker.values():
        sizes = _sizes(sentence for sentence in own if not sentence.is_in_doubt())
        if habit := next((code for code, size in sizes.items() if size >= _NEARLY_ALL * sizes.total()), None):
            for sentence in own:
                costs = zip(candidates(), sentence.costs, strict=True)
                sentence.costs = [cost - _SPEAKERS_OWN * (code == habit) for code, cost in costs]


def _identified(passages: Sequence[Passage], earlier: str | None) -> list[_Sentence]:
    """Every sentence that has a word, with its language. Its neighbours are those that bear the same mark."""
    sentences = list(_sentences(passages))
    by_mark: dict[str | None, list[_Sentence]] = {}
    for sentence in sentences:
        by_mark.setdefault(sentence.mark, []).append(sentence)
    for mark, marked in by_mark.items():
        prior = _prior(mark or earlier)
        _decide(marked, prior, _SWITCH)
        if changes := sum(one.language != following.language for one, following in pairwise(marked)):
            is_mixed = changes >= _OFTEN * len({sentence.passage for sentence in marked})
            _favour_speakers_languages(marked, passages)
            _decide(marked, prior, _SWITCH_IN_A_MIXED_MEETING if is_mixed else _SWITCH)
    return sentences


def _main_language(sentences: list[_Sentence], earlier: str | None) -> str:
    """The most spoken of our languages. Refuses a text that has next to nothing in any of them."""
    sizes = _sizes(sentences)
    foreign = [sentence for sentence in sentences if sentence.language == OTHER]
    if foreign and not earlier:
        ours = _sizes(each for each in sentences if each.margins[-1] >= _DOUBT)
        is_sure = any(min(each.margins[:-1]) >= _DOUBT or each.mark not in (None, *candidates()) for each in foreign)
        if is_sure and ours.total() < _NEXT_TO_NOTHING * sizes.total():
            raise LanguageError(
                f"the text is in {_names(foreign)}, for which there is no model; "
                "give --lang if that is wrong, or --model"
            )
    del sizes[OTHER]
    return sizes.most_common(1)[0][0] if sizes else earlier or candidates()[0]


def _names(foreign: list[_Sentence]) -> str:
    """The language of most of these sentences, with any other that a passage is clearly in."""
    codes = [other_language([sentence.text for sentence in foreign[:_SAMPLE]])]
    for _, own in groupby(foreign[:_SAMPLE], lambda sentence: sentence.passage):
        codes.append(other_language([sentence.text for sentence in own]))
    sure = Counter(code for code, probability in codes if probability >= _SURE_NAME)
    names = [language_name(code) for code, count in sure.most_common(3) if count >= sure.total() / 5]
    likeliest = codes[0][0] if codes[0][1] >= _LIKELY_NAME else foreign[0].mark or OTHER
    return " and ".join(sorted(names)) or language_name(OTHER if likeliest in candidates() else likeliest)


@cache
def _bare_lookalike(language: str) -> re.Pattern[str] | None:
    """A filler that is a word elsewhere and stands as a word would, with the word after it."""
    words = "|".join(lookalikes(language))
    return re.compile(rf"(?i)\b(?:{words}) \w+[^\w\s]*|(?<=\w )(?:{words})[.!?]+") if words else None


def _doubtful_words(sentence: _Sentence) -> Iterator[tuple[int, int]]:
    """The spans of a passage around fillers that may be words: of a likely language, or of one that is quoted."""
    language, text = sentence.language, sentence.text
    pattern = _bare_lookalike(language)
    for match in pattern.finditer(text) if pattern else ():
        index = candidates().index(language)
        rivals = [cost for place, cost in enumerate(sentence.costs) if place != index]
        is_unsure_alone = min(rivals) - sentence.costs[index] < _DOUBT
        if sentence.is_in_doubt() or (is_unsure_alone and has_strange_word(text, language)) or _is_quoted(match, index):
            yield sentence.start + match.start(), sentence.start + match.end()


def _is_quoted(match: re.Match[str], index: int) -> bool:
    """Whether the words around it are in another of our languages than the sentence."""
    before, after = match.string[: match.start()].split(), match.string[match.start() :].split()
    costs = costs_of(" ".join(before[-_NEIGHBOURS:] + after[: _NEIGHBOURS + 1]))
    return costs is not None and costs[index] - min(costs[: len(latin_languages())]) >= _DOUBT


def _stretches(passages: Sequence[Passage], sentences: list[_Sentence], main: str) -> Iterator[Stretch]:
    """All that is to be cleaned, in order."""
    by_passage = {index: list(own) for index, own in groupby(sentences, lambda sentence: sentence.passage)}
    for index, passage in enumerate(passages):
        own = by_passage.get(index, [])
        start, language = 0, own[0].language if own else main
        for sentence in own:
            if sentence.language != language:
                yield Stretch(index, start, sentence.start, language)
                start, language = sentence.start, sentence.language
            for low, high in _doubtful_words(sentence):
                yield Stretch(index, start, low, language)
                start = high
        yield Stretch(index, start, len(passage.text), language)


def analyze_by_language(passages: Sequence[Passage], earlier: str | None, analyze: Analyze) -> list[Analysis]:
    """`earlier` is the language of the part of the file before these passages."""
    sentences = _identified(passages, earlier)
    main = _main_language(sentences, earlier)
    foreign = [sentence for sentence in sentences if sentence.language == OTHER]
    # A lone line of names or jargon looks a little foreign. It stays too, but is no cause for a warning.
    if not all(sentence.is_in_doubt() for sentence in foreign):
        warn(f"speech in {_names(foreign)} is left as it is, since there is no model for it; --lang overrules that")
    stretches = [stretch for stretch in _stretches(passages, sentences, main) if stretch.language != OTHER]
    return analyze_stretches(passages, stretches, main, analyze)


def main_language(texts: Iterable[str]) -> str:
    """One language for all of `texts`, by how they begin."""
    passages, size = [], 0
    for text in texts:
        passages.append(Passage(text[:_SAMPLE]))
        if (size := size + len(text) + 1) > _SAMPLE:
            break
    return _main_language(_identified(passages, None), None)
