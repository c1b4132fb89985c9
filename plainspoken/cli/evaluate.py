from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from typing import Any

import click

from plainspoken import __version__
from plainspoken.cli.options import make_pipeline, model_options
from plainspoken.cli.progress import stages
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import TrainingJob
from plainspoken.pipeline.labelling import Labelled, label_records
from plainspoken.policy.rules.table import RULES, Use
from plainspoken.text.detect import language_code
from plainspoken.text.record import Record
from plainspoken.training.api import default_engine
from plainspoken.training.corpora import read_records
from plainspoken.training.evaluation.report import as_table, report


def _cross_validated(records: list[Record], language: str, engine: str, folds: int) -> list[Labelled]:
    from plainspoken.training.evaluation.crossval import cross_validate

    with stages() as progress:
        job = partial(TrainingJob, language, progress=progress)
        rules = RULES.chosen(Use.ENCODER_LABELS if engine == "encoder" else Use.SMALL_LABELS)
        return label_records(records, language, lambda speech: cross_validate(engine, job(speech), folds), rules)


@click.command("evaluate")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=click.Path(path_type=Path))
@model_options
@click.option(
    "--folds", type=click.IntRange(2), metavar="K", help="Train on the corpus itself, cross-validating by speaker."
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of a table.")
def command(corpora: tuple[Path, ...], folds: int | None, as_json: bool, **options: Any) -> None:
    """Precision, recall, F1 and NIST error rate over removed words: overall, by kind and by speaker.

    `edits` counts reparandum words alone, BE the first word of each reparandum, and IP the last.
    """
    if folds and any(options[name] for name in ("model", "lm", "cluster")):
        raise click.UsageError("--folds trains its own models, so it takes no --model, --lm or --cluster.")
    language = language_code(options["lang"] or "auto")
    if language == "auto":
        sample = (" ".join(record.words) for record in read_records(corpora[0], "en"))
        language = make_pipeline(**options).language_of(sample)
    records = [record for corpus in corpora for record in read_records(corpus, language)]
    if folds:
        engine, model = options["engine"] or default_engine(), f"{folds}-fold"
        records = [record for record in records if record.tokens(language)[0].starts]
        decided = _cross_validated(records, language, engine, folds)
    else:
        engine, model = find_model(options["model"], language, options["engine"])[1], options["model"] or language
        decided = make_pipeline(**options).label(records, language)
    signature = f"lang:{language}|engine:{engine}|model:{model}|version:{__version__}"
    figures = {"signature": signature, **report(records, decided, language)}
    click.echo(json.dumps(figures, ensure_ascii=False, indent=1) if as_json else as_table(figures))
