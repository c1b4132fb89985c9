from __future__ import annotations

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from plainspoken._store import Source, check_destination, save_model
from plainspoken.cli.progress import stages
from plainspoken.corpora import read_corpus
from plainspoken.corpora.fluent import fluent_utterances
from plainspoken.corpora.record import read_text
from plainspoken.engines import ENGINES, find_model, train_engine
from plainspoken.engines.base import TrainingJob
from plainspoken.text.detect import language_code

_PATH = click.Path(path_type=Path)
_CHANNELS, _CRFS = ("channel", "hybrid"), ("crf", "crf-ilp")
_engines_of: dict[str, tuple[str, tuple[str, ...]]] = {}


def _setting(flag: str, name: str, engines: tuple[str, ...], help: str, **how: Any) -> Callable[[Any], Any]:
    """An option that only some engines know. It reaches them in `TrainingJob.options`."""
    _engines_of[name] = flag, engines
    return click.option(flag, name, help=f"{help}  [{', '.join(engines)}]", **how)


def default_engine() -> str:
    return "hybrid" if find_spec("torch") else "channel"


@click.command("train")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=_PATH)
@click.option("--lang", required=True, help="The corpus's language: any code.")
@click.option("--engine", type=click.Choice(ENGINES), help="[default: hybrid if PyTorch is installed, else channel]")
@click.option("--dev", multiple=True, type=_PATH, metavar="CORPUS", help="For tuning; by default a tenth is held out.")
@click.option(
    "--fluent", multiple=True, type=_PATH, metavar="FILE", help="Text with nothing to remove, a sentence a line."
)
@click.option("--licence", default="unknown", help="The corpora's licence, to record in the model.")
@click.option("-o", "--output", required=True, type=_PATH, metavar="DIR", help="The model's folder.")
@_setting("--from", "start", ("hybrid",), "Adapt this model.", metavar="NAME_OR_DIR")
@_setting("--epochs", "epochs", ("hybrid",), "Passes of the network over the data.", type=click.IntRange(1))
@_setting("--order", "order", _CHANNELS, "The language model's order; 3 by default.", type=click.IntRange(2, 5))
@_setting("--write-arpa", "write_arpa", _CHANNELS, "Also write the language model.", type=_PATH, metavar="FILE")
@_setting(
    "--clusters",
    "clusters",
    _CHANNELS,
    "A model for each of K groups of speakers; 2 by default.",
    type=click.IntRange(2),
    is_flag=False,
    flag_value=2,
    metavar="[K]",
)
@_setting(
    "--cluster-threshold",
    "cluster_threshold",
    _CHANNELS,
    "Disfluencies an utterance that part two clusters.",
    metavar="X|median",
)
@_setting(
    "--plain-split", "plain_split", _CHANNELS, "Do not smooth clusters toward all speakers.", is_flag=True, default=None
)
@_setting(
    "--tagged-text",
    "tagged_text",
    (*_CRFS, "m3n", "beam"),
    "CoNLL-U for a part-of-speech tagger.",
    type=_PATH,
    metavar="FILE",
)
@_setting("--word-vectors", "word_vectors", _CRFS, "Vectors in word2vec's text format.", type=_PATH, metavar="FILE")
@_setting("--phrase-table", "phrase_table", _CRFS, "A Moses phrase table.", type=_PATH, metavar="FILE")
@_setting(
    "--parallel-text",
    "parallel_text",
    _CRFS,
    "Sentences and translations, parted by a tab.",
    type=_PATH,
    metavar="FILE",
)
@_setting(
    "--channel-model", "channel_model", ("beam",), "A noisy channel as one more evaluator.", metavar="NAME_OR_DIR"
)
def command(
    corpora: tuple[Path, ...],
    lang: str,
    engine: str | None,
    dev: tuple[Path, ...],
    fluent: tuple[Path, ...],
    licence: str,
    output: Path,
    **settings: Any,
) -> None:
    """Train a model on annotated corpora, or on pairs of verbatim and clean text."""
    language = language_code(lang)
    if language == "auto":
        raise click.UsageError("--lang must name the corpus's language.")
    options = {name: value for name, value in settings.items() if value is not None}
    engine = engine or ("hybrid" if "start" in options or "epochs" in options else default_engine())
    for flag, engines in (_engines_of[name] for name in options):
        if engine not in engines:
            raise click.UsageError(f"{flag} needs --engine {' or '.join(engines)}.")
    check_destination(output)
    sources = [Source(path.resolve().name, licence) for path in (*corpora, *fluent)]
    if "start" in options:
        options["start"] = find_model(options["start"], None, engine)[0]
        sources += options["start"].training_data
    train, tuning = ([each for path in paths for each in read_corpus(path, language)] for paths in (corpora, dev))
    text = fluent_utterances((line for path in fluent for line in read_text(path).splitlines()), language)
    with stages() as progress:
        model = train_engine(engine, TrainingJob(language, train, tuning, text, options, progress))
    model.training_data = list(dict.fromkeys([*sources, *model.training_data]))
    save_model(model, output)
    click.echo(f"Saved a model for {', '.join(model.engines)} in {output}", err=True)
