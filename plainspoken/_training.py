"""Training on a user's corpora: from files to a saved model."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any

from plainspoken._catalog import check_engine, find_model
from plainspoken._engine import TrainingJob
from plainspoken._errors import OptionError
from plainspoken._store import Source, check_destination, save_model
from plainspoken.engines import train_engine
from plainspoken.text.detect import language_code

_Place = str | PathLike[str]
_CHANNELS, _CRFS = ("channel", "hybrid"), ("crf", "crf-ilp")
ENGINES_OF_OPTION = {
    **dict.fromkeys(("start", "epochs"), ("hybrid",)),
    **dict.fromkeys(("order", "write_arpa", "clusters", "cluster_threshold", "plain_split"), _CHANNELS),
    **dict.fromkeys(("word_vectors", "phrase_table", "parallel_text"), _CRFS),
    "tagged_text": (*_CRFS, "m3n", "beam"),
    "channel_model": ("beam",),
}
_FILE_OPTIONS = ("write_arpa", "word_vectors", "phrase_table", "parallel_text", "tagged_text")


def default_engine(options: Iterable[str] = ()) -> str:
    return (
        "hybrid"
        if find_spec("torch") or any(ENGINES_OF_OPTION.get(name) == ("hybrid",) for name in options)
        else "channel"
    )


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
    from plainspoken.corpora import read_corpus
    from plainspoken.corpora.fluent import fluent_utterances
    from plainspoken.corpora.record import read_text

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
    job = TrainingJob(
        language,
        [each for path in counted for each in read_corpus(path, language)],
        [each for path in tuning for each in read_corpus(path, language)],
        fluent_utterances((line for path in texts for line in read_text(path).splitlines()), language),
        options,
        progress or TrainingJob.progress,
    )
    model = train_engine(engine, job)
    model.training_data = list(dict.fromkeys([*sources, *model.training_data]))
    save_model(model, Path(output))
