from __future__ import annotations

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from plainspoken import InputError, OptionError
from plainspoken.cli.options import make_pipeline, model_options
from plainspoken.core.results import Passage
from plainspoken.core.textfiles import read_lines
from plainspoken.text.tokens import tokenize

if TYPE_CHECKING:
    from plainspoken.channel.explanation import Explanation

_MOST_WORDS = 2000


def _show(rows: list[list[str]], title: str) -> None:
    """Numbers first and words last, so that words of any width leave the columns straight."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]) - 1)]
    click.echo(f"{title}\n")
    for *numbers, text in rows:
        click.echo("  ".join([*[cell.rjust(width) for cell, width in zip(numbers, widths, strict=True)], text]))
    click.echo()


def _figure(number: float | None) -> str:
    return "·" if number is None else f"{number:.2f}"


def _show_decisions(found: Explanation, words: list[str]) -> None:
    first, weights = found.decisions[0], found.weights
    network = ["network"] * (first.outside is not None)
    rows = [["label", "P(goes)", "LM", *first.submodels, "mixed", *network, "word"]]
    rows.append(["weight", "", _figure(weights.gamma), *map(_figure, weights.lambdas), _figure(1 - weights.gamma)])
    rows[-1] += [_figure(weights.outside) for _ in network] + [""]
    for word, each in zip(words, found.decisions, strict=True):
        numbers = [
            each.confidence,
            each.lm_cost,
            *each.submodels.values(),
            each.mixture,
            *[each.outside for _ in network],
        ]
        rows.append([each.label, *map(_figure, numbers), word])
    _show(rows, "What the LM asks to keep each word, and how each submodel leans: above 0.50 to delete; · is silent.")


def _show_candidates(found: Explanation, words: list[str]) -> None:
    factors = found.weights.factors()
    rows = [["cost", "LM", "channel", "network", "labelling"]]
    for each in found.candidates:
        lm = factors.lm * each.costs.lm + factors.rarity * each.costs.rarity
        network = factors.outside * each.costs.outside
        marked = [word if label == "O" else f"[{word}/{label}]" for word, label in zip(words, each.labels, strict=True)]
        rows.append([*map(_figure, (each.cost, lm, each.cost - lm - network, network)), " ".join(marked)])
    if found.decisions[0].outside is None:
        rows = [row[:3] + row[4:] for row in rows]
    _show(rows, "The best labelling and its runners-up, with their weighted costs; less is better.")


@click.command("explain")
@click.argument("text", nargs=-1)
@model_options
@click.option("-n", "--best", type=click.IntRange(1, 100), default=5, show_default=True, help="Labellings to list.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON.")
def command(text: tuple[str, ...], best: int, as_json: bool, **options: Any) -> None:
    """Show what the language model and each submodel gave to each word of TEXT, and the runners-up.

    Reads standard input if there is no TEXT. The labels are the engine's. Then come the rules that kept or removed a
    word, and last what `clean` writes.
    """
    sentence = " ".join(" ".join(read_lines("-") if text in ((), ("-",)) else text).split())
    pipeline = make_pipeline(**options)
    language = pipeline.language_of([sentence])
    editor = pipeline.editor(language)
    engine, tokens = editor.engine, tokenize(sentence, language)
    if not hasattr(engine, "explain"):
        raise OptionError("this engine cannot explain itself; choose --engine encoder, hybrid or channel")
    words = [sentence[start:end] for start, end in zip(tokens.starts, tokens.ends, strict=True)]
    if not 0 < len(words) <= _MOST_WORDS:
        raise InputError(f"the text has {len(words)} words; give a sentence or a turn, of 1 to {_MOST_WORDS} words")
    found, cleaned = engine.explain(tokens.utterance, best), pipeline.analyze_passages([Passage(sentence)])[0].text
    reasons: dict[int, str] = {}
    removed = {at for cut in editor.decide(sentence, reasons) for at in range(cut.start, cut.end)}
    rules = [{"place": at, "removed": at in removed, "rule": rule} for at, rule in sorted(reasons.items())]
    if as_json:
        record = {"words": words, **asdict(found), "rules": rules, "clean": cleaned}
        for candidate in record["candidates"]:
            candidate["costs"] = candidate["costs"]._asdict()
        click.echo(json.dumps(record, ensure_ascii=False))
        return
    _show_decisions(found, words)
    _show_candidates(found, words)
    if reasons:
        rows = [[rule, "goes" if at in removed else "stays", words[at]] for at, rule in sorted(reasons.items())]
        _show([["rule", "result", "word"], *rows], "The words that a rule or a setting decided on.")
    if found.cluster:
        click.echo(f"Cluster: {found.cluster}")
    click.echo(f"Cleaned: {cleaned}")
