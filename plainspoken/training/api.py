"""The public side of training: from a user's corpora to a saved model, and labels carried onto a recognizer's words."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any

from plainspoken.core.catalog import check_engine, find_model
from plainspoken.core.engine import TrainingJob, TrainingOptions, unsure_label
from plainspoken.core.errors import OptionError
from plainspoken.core.store import Source, check_destination, save_model
from plainspoken.text.detect import language_code
from plainspoken.training.engines import train_engine

_Place = str | PathLike[str]
_CHANNELS, _CRFS = ("channel", "hybrid", "encoder"), ("crf", "crf-ilp")
ENGINES_OF_OPTION = {
    **dict.fromkeys(("start", "epochs"), ("hybrid", "encoder")),
    **dict.fromkeys(("order", "write_arpa", "clusters", "cluster_threshold", "plain_split"), _CHANNELS),
    **dict.fromkeys(("word_vectors", "phrase_table", "parallel_text"), _CRFS),
    "tagged_text": (*_CRFS, "m3n", "beam"),
    "channel_model": ("beam",),
}
_FILE_OPTIONS = ("write_arpa", "word_vectors", "phrase_table", "parallel_text", "tagged_text")


def default_engine(options: Mapping[str, Any] | None = None) -> str:
    """That of the model to adapt; else the best that needs no pretrained model, and that this install can train."""
    options = options or {}
    if "start" in options and find_model(options["start"], None, None)[1] == "encoder":
        return "encoder"
    return "hybrid" if find_spec("torch") or "start" in options or "epochs" in options else "channel"


def _paths(places: _Place | Iterable[_Place]) -> list[Path]:
    return [Path(places)] if isinstance(places, str | PathLike) else list(map(Path, places))


def train(
    corpora: _Place | Iterable[_Place],
    output: _Place,
    *,
    lang: str,
    engine: str | None = None,
    dev: _Place | Iterable[_Place] = (),
    fluent: _Place | Iterable[_Place] = (),
    licence: str = "unknown",
    progress: Callable[[str, int, int], None] | None = None,
    **options: Any,
) -> None:
    """Train a model on annotated corpora, and save it in the folder `output`.

    The arguments and `options` are the flags of `plainspoken train`, with underscores; `--from` is `start`.
    `progress` is called with a stage's name, the steps done, and the steps in all.
    """
    from plainspoken.core.textfiles import read_text
    from plainspoken.training.corpora import read_corpus
    from plainspoken.training.corpora.fluent import fluent_utterances

    language = language_code(lang)
    if language in ("", "auto"):
        raise OptionError("training needs the corpus's language; give its code, such as en")
    options = {
        name: Path(value) if name in _FILE_OPTIONS else value for name, value in options.items() if value is not None
    }
    check_engine(engine)
    engine = engine or default_engine(options)
    for name in options:
        if name not in ENGINES_OF_OPTION:
            raise OptionError(f"unknown training option {name!r}; choose from {', '.join(ENGINES_OF_OPTION)}")
        if engine not in ENGINES_OF_OPTION[name]:
            flag = "--from" if name == "start" else "--" + name.replace("_", "-")
            raise OptionError(
                f"{flag} is not for the {engine} engine; give --engine {' or '.join(ENGINES_OF_OPTION[name])}"
            )
    check_destination(Path(output))
    counted, tuning, texts = _paths(corpora), _paths(dev), _paths(fluent)
    if not counted:
        raise OptionError("training needs at least one corpus")
    sources = [Source(path.resolve().name, licence) for path in (*counted, *texts)]
    if "start" in options:
        options["start"] = find_model(options["start"], None, engine)[0]
        sources += options["start"].training_data
    unsure = unsure_label(engine)
    job = TrainingJob(
        language,
        [each for path in counted for each in read_corpus(path, language, unsure)],
        [each for path in tuning for each in read_corpus(path, language, unsure)],
        fluent_utterances((line for path in texts for line in read_text(path).splitlines()), language),
        TrainingOptions(**options),
        progress or TrainingJob.progress,
    )
    model = train_engine(engine, job)
    model.training_data = list(dict.fromkeys([*sources, *model.training_data]))
    save_model(model, Path(output))


def align(words: Sequence[str], labels: Sequence[str], recognized: Sequence[str], lang: str = "en") -> list[str]:
    """A label for each recognized word, carried over from the manual `words` by minimum edit distance.

    >>> align(["we", "we", "uh", "agree"], "EOFO", ["he", "we", "%HESITATION", "agree"])
    ['E', 'O', 'F', 'O']
    """
    from plainspoken.text.record import parse_words
    from plainspoken.training.corpora.align import carry_labels
    from plainspoken.training.corpora.native import parse_annotated

    language = language_code(lang)
    manual = parse_annotated({"words": list(words), "labels": list(labels)}, "the manual transcript", language)
    assert manual
    heard = parse_words({"words": list(recognized)}, "the recognized transcript")
    return carry_labels([manual], [heard], language)[0][0].labels
