"""The public corpora by name: where each lies in the corpus folder, and whom it credits."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from plainspoken.core.speech import Utterance
from plainspoken.core.store import Source
from plainspoken.core.textfiles import read_text
from plainspoken.text.record import Record
from plainspoken.training.corpora import conllu, fluent, marked, read_corpus, swda, to_utterances
from recipes.labels import TEXT, labelled_speech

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
    "contrast": Source("Synthetic contrast sentences", "MIT", "written by a model for this project"),
    "bundestag": Source("Bundestag plenary records", "official records; MIT by their repository", "plpr-scraper"),
    "audreyt": Source("Transcripts of Audrey Tang's talks", "CC0 1.0", "audreyt/transcript"),
    "crosstalk": Source("Crosstalk scripts", "Apache-2.0 by their repository", "FreedomIntelligence"),
}
_SPEECH_SOURCES = {
    "en": [
        _SOURCES["ami"],
        Source("Earnings-21", "CC BY-SA 4.0", "Rev.com"),
        Source("PriMock57", "CC BY 4.0", "Babylon Health"),
    ],
    "de": [
        Source("Chaos im Radio", "MIT by its repository", "Chaostreff Potsdam"),
        Source("Divekit roadmap interviews", "MIT", "the Divekit project"),
    ],
    "zh": [
        Source("AliMeeting4MUG", "CC BY-SA 4.0, as others report it", "Zhang et al. 2023"),
        Source("AISHELL-4", "CC BY-SA 4.0, as others report it", "felixfuyihui/AISHELL-4"),
        Source("VCSum", "MIT", "Wu et al. 2023"),
    ],
}
"""Behind `marked-LANGUAGE`, which a model labelled, and `speech-LANGUAGE`, which has no labels."""
_SPEECH = {
    "en": ("en-earnings21", "en-primock57", "en-ami-rest"),
    "de": ("de-chaosimradio",),
    "zh": ("zh-vcsum", "zh-alimeeting4mug", "zh-aishell4"),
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


def _lines(folders: Iterable[Path]) -> list[str]:
    return [line for folder in folders for file in sorted(folder.glob("*.txt")) for line in read_text(file).split("\n")]


def _marked(corpora: Path, corpus: str, language: str) -> list[Record]:
    if corpus == "contrast":
        return list(marked.read(TEXT / "contrast" / f"{language}.marked.txt", language))
    files = [file for file in sorted((corpora / "marked").glob(f"{language}-*")) if "contrast" not in file.name]
    return [
        *(record for file in files for record in marked.read(file, language)),
        *labelled_speech(corpora, language, "train"),
    ]


def load(corpora: Path | str, name: str, part: str = "train", unsure: str = "O") -> list[Utterance]:
    """The `train` or `dev` part of a corpus. Fluent and contrast text have a `train` part only.

    A corpus that is not known here is named `ANYTHING-LANGUAGE`, and lies in a folder of that name, with `train` and
    `dev` folders in any format that `plainspoken train` reads. `unsure` labels the words of marked text on which
    editors differ.
    """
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
    if name.startswith("marked") and part == "dev":
        return to_utterances(labelled_speech(corpora, name[-2:], part), name[-2:], unsure)
    if name.partition("-")[0] not in (*_SOURCES, "marked", "speech"):
        return read_corpus(corpora / name / part, name.rpartition("-")[2], unsure)
    if part != "train":
        raise ValueError(f"{name} has no {part} part")
    if name == "kdconv":
        files = sorted((corpora / name).rglob("*.json"))
        return fluent.fluent_utterances((turn for file in files for turn in fluent.kdconv_turns(file)), "zh")
    corpus, language = name.split("-")
    if corpus in ("contrast", "marked"):
        return to_utterances(_marked(corpora, corpus, language), language, unsure)
    if corpus == "speech":
        return fluent.fluent_utterances(_lines(corpora / corpus / each for each in _SPEECH[language]), language)
    if corpus in ("bundestag", "audreyt", "crosstalk"):
        return fluent.fluent_utterances(_lines([corpora / "prose" / f"{language}-{corpus}"]), language)
    if corpus == "tatoeba":
        file = corpora / corpus / ("cmn.txt" if language == "zh" else "deu.txt")
        return fluent.fluent_utterances(fluent.tatoeba_sentences(file, int(language != "en")), language)
    files = sorted((corpora / corpus).glob(f"{language}_*.conllu"))
    return fluent.fluent_utterances((each.text for file in files for each in conllu.read_conllu(file)), language)


def sources(names: Iterable[str]) -> list[Source]:
    found: list[Source] = []
    for corpus, _, language in (name.partition("-") for name in names):
        found += _SPEECH_SOURCES[language] if corpus in ("marked", "speech") else [_SOURCES.get(corpus, Source(corpus))]
    return list(dict.fromkeys(found))
