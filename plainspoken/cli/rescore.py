from __future__ import annotations

import json
import sys
from typing import Any

import click

from plainspoken import InputError
from plainspoken.cli.speech_model import speech_model_options
from plainspoken.core.textfiles import input_name, json_objects, read_lines
from plainspoken.pipeline.speech_model import LM_WEIGHT_WITH_RANKS, WORD_BONUS, SpeechModel


def _lists(row: dict[str, Any], place: str) -> tuple[list[str], list[float] | None]:
    hypotheses, scores = row.get("hypotheses"), row.get("scores")
    if not isinstance(hypotheses, list) or not all(isinstance(each, str) for each in hypotheses):
        raise InputError(f'{place}: needs "hypotheses", a list of strings with the best first')
    if scores is not None and not (
        isinstance(scores, list)
        and len(scores) == len(hypotheses)
        and all(type(score) in (int, float) and abs(score) < 1e300 for score in scores)
    ):
        raise InputError(f'{place}: "scores" must hold a finite number for each hypothesis; mend it or leave it out')
    return hypotheses, scores


@click.command("rescore")
@click.argument("path", default="-")
@speech_model_options
@click.option("--lm-weight", type=float, help=f"[default: 1 with scores, {LM_WEIGHT_WITH_RANKS} with ranks]")
@click.option("--word-bonus", default=WORD_BONUS, show_default=True, help="Offsets what the LM charges for a word.")
def command(path: str, lm_weight: float | None, word_bonus: float, **options: Any) -> None:
    """Rerank n-best lists with the disfluency-aware language model.

    Reads JSON Lines with "hypotheses", and optionally their acoustic "scores" (natural log-likelihoods). Writes each
    object back with "best", and with "ranking": the hypotheses' places from 0, the best first.
    """
    model = SpeechModel(**options)
    for place, row in json_objects(read_lines(path), input_name(path)):
        hypotheses, scores = _lists(row, place)
        ranking = model.rescore(hypotheses, scores, lm_weight=lm_weight, word_bonus=word_bonus)
        best = hypotheses[ranking[0]] if ranking else None
        sys.stdout.write(json.dumps({**row, "best": best, "ranking": ranking}, ensure_ascii=False) + "\n")
