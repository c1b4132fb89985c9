"""The public corpora by name: where each lies in the corpus folder, and whom it credits."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from plainspoken.core.speech import Utterance
from plainspoken.core.store import Source
from plainspoken.training.corpora import fluent, read_corpus, swda, to_utterances

_SOURCES = {
    "swda": Source("Switchboard Dialog Act Corpus", "CC BY-NC-SA 3.0", "Jurafsky, Shriberg and Biasca 1997; Potts"),
    "ami": Source("AMI Meeting Corpus, manual annotations 1.6.2", "CC BY 4.0", "the AMI consortium"),
    "rev": Source("Rev speech datasets (rev16, earnings22)", "CC BY-SA 4.0", "Rev.com"),
    "disfl": Source("Disfl-QA", "CC BY 4.0", "Gupta et al. 2021"),
    "duel": Source("DUEL", "PDDL", "Hough et al. 2016"),
    "pentoref": Source("PentoRef", "PDDL by its paper; GPL-3.0 by its repository", "Zarrieß et al. 2016"),
    "cs2w": Source("CS2W", "CC BY-SA 4.0", "Guo et al. 2023"),
    "tatoeba": Source("Tatoeba", "CC BY 2.0", "the contributors to tatoeba.org"),
    "kdconv": Source("KdConv", "Apache-2.0", "thu-coai"),
    "ud": Source("Universal Dependencies (EWT, GSD, GSDSimp)", "CC BY-SA 4.0", "the treebanks' contributors"),
}
_ANNOTATED = {
    "ami": ("en", "ami/{}"),
    "rev": ("en", "rev/{}"),
    "disfl-qa": ("en", "disfl-qa/{}.json"),
    "duel-de": ("de", "duel/de/{}"),
    "pentoref": ("de", "pentoref/{}"),
    "duel-zh": ("zh", "duel/zh/{}"),
    "cs2w": ("zh", "cs2w/{}.jsonl"),
}


def with_markup(speech: list[Utterance]) -> list[Utterance]:
    """A few Switchboard calls were never marked up: not even their filled pauses."""
    marked = {utterance.conversation for utterance in speech if "F" in utterance.labels}
    return [utterance for utterance in speech if utterance.conversation in marked]


def load(corpora: Path | str, name: str, part: str = "train") -> list[Utterance]:
    """The `train` or `dev` part of a corpus. Fluent text has a `train` part only."""
    corpora = Path(corpora)
    if name in ("swda", "swda-turns"):
        calls = sorted((corpora / "swda" / part).rglob("*.utt.csv"))
        speech = to_utterances((each for call in calls for each in swda.read(call, "en", name == "swda-turns")), "en")
        if not speech:
            raise FileNotFoundError(f"{corpora}: no swda/{part}; give the folder that holds the unpacked corpora")
        return with_markup(speech) if part == "train" else speech
    if name in _ANNOTATED:
        language, place = _ANNOTATED[name]
        return read_corpus(corpora / place.format(part), language)
    if part != "train":
        raise ValueError(f"{name} has no {part} part")
    if name == "kdconv":
        files = sorted((corpora / name).rglob("*.json"))
        return fluent.fluent_utterances((turn for file in files for turn in fluent.kdconv_turns(file)), "zh")
    corpus, language = name.split("-")
    if corpus == "tatoeba":
        file = corpora / corpus / ("cmn.txt" if language == "zh" else "deu.txt")
        return fluent.fluent_utterances(fluent.tatoeba_sentences(file, int(language != "en")), language)
    files = sorted((corpora / corpus).glob(f"{language}_*.conllu"))
    return fluent.fluent_utterances((line for file in files for line in fluent.treebank_sentences(file)), language)


def sources(names: Iterable[str]) -> list[Source]:
    return list(dict.fromkeys(_SOURCES[name.split("-")[0]] for name in names))
