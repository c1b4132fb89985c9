from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from plainspoken.cli.progress import stages
from plainspoken.core.catalog import ENGINES
from plainspoken.training.api import ENGINES_OF_OPTION, train

_PATH = click.Path(path_type=Path)
_FILE = {"type": _PATH, "metavar": "FILE"}


def _setting(flag: str, help: str, **how: Any) -> Callable[[Any], Any]:
    """An option that only some engines know."""
    name = "start" if flag == "--from" else flag[2:].replace("-", "_")
    return click.option(flag, name, help=f"{help}  [{', '.join(ENGINES_OF_OPTION[name])}]", **how)


@click.command("train")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=_PATH)
@click.option("--lang", required=True, help="The corpus's language: any code.")
@click.option(
    "--engine",
    type=click.Choice(ENGINES),
    help="[default: that of --from, else hybrid, or channel without PyTorch]",
)
@click.option("--dev", multiple=True, type=_PATH, metavar="CORPUS", help="For tuning; by default a tenth is held out.")
@click.option(
    "--fluent", multiple=True, type=_PATH, metavar="FILE", help="Text with nothing to remove, a sentence a line."
)
@click.option("--licence", default="unknown", help="The corpora's licence, to record in the model.")
@click.option("-o", "--output", required=True, type=_PATH, metavar="DIR", help="The model's folder.")
@_setting("--from", "Adapt this model.", metavar="NAME_OR_DIR")
@_setting("--epochs", "Passes of the network over the data.", type=click.IntRange(1))
@_setting("--order", "The language model's order; 3 by default.", type=click.IntRange(2, 5))
@_setting("--write-arpa", "Also write the language model.", **_FILE)
@_setting(
    "--clusters",
    "Group speakers in K; 2 by default.",
    type=click.IntRange(2),
    is_flag=False,
    flag_value=2,
    metavar="[K]",
)
@_setting("--cluster-threshold", "Disfluencies an utterance that part two clusters.", metavar="X|median")
@_setting("--plain-split", "Do not smooth clusters toward all speakers.", is_flag=True, default=None)
@_setting("--tagged-text", "CoNLL-U for a part-of-speech tagger.", **_FILE)
@_setting("--word-vectors", "Vectors in word2vec's text format.", **_FILE)
@_setting("--phrase-table", "A Moses phrase table.", **_FILE)
@_setting("--parallel-text", "Sentences and translations, parted by a tab.", **_FILE)
@_setting("--channel-model", "A noisy channel as one more evaluator.", metavar="NAME_OR_DIR")
def command(corpora: tuple[Path, ...], output: Path, **settings: Any) -> None:
    """Train a model on annotated corpora, or on pairs of verbatim and clean text."""
    with stages() as progress:
        train(corpora, output, progress=progress, **settings)
    click.echo(f"Saved the model in {output}", err=True)
