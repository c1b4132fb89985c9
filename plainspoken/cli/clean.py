"""`plainspoken clean`."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from plainspoken import OptionError, __version__
from plainspoken.batch.convert import TARGETS, Job
from plainspoken.batch.plan import STANDARD_STREAM, Task, check_inputs_survive, plan
from plainspoken.batch.run import run, write
from plainspoken.cli.files import Progress, file_options, paths_argument
from plainspoken.cli.options import cleaner_options, make_pipeline
from plainspoken.cli.streams import tell
from plainspoken.formats.base import Request

if TYPE_CHECKING:
    from plainspoken.batch.journal import Journal
    from plainspoken.batch.workers import Workers
    from plainspoken.reports.decisions import Decisions


@click.command("clean")
@paths_argument
@click.option("-o", "--output", type=click.Path(readable=False), help="A file, or a folder for several inputs.")
@click.option("--in-place", is_flag=True, help="Replace each input with its cleaned self.")
@click.option(
    "--to",
    type=click.Choice(list(TARGETS)),
    default="same",
    help="What to write: the same format (default), a .docx with tracked changes, a diff, a JSON record, "
    "a review page, or Audacity labels.",
)
@click.option(
    "--decisions",
    type=click.Path(readable=False, path_type=Path),
    metavar="FILE",
    help="Remove exactly what was decided on the review page, whatever the other settings.",
)
@cleaner_options
@file_options
@click.option(
    "-j", "--jobs", type=click.IntRange(0, 256), default=1, metavar="N", help="Processes to use; 0 is one a core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
@click.option("--stream", is_flag=True, help="Clean plain text from a pipe as it arrives.")
def command(
    paths: Sequence[str],
    output: str | None,
    in_place: bool,
    to: str,
    decisions: Path | None,
    format: str | None,
    column: str | None,
    encoding: str | None,
    tiers: tuple[str, ...],
    jobs: int,
    scheduler: str | None,
    stream: bool,
    **options: Any,
) -> None:
    """Remove the disfluencies from transcripts: files, folders, or standard input."""
    if scheduler and jobs != 1:
        raise OptionError("--jobs and --scheduler each choose the workers; give one of them")
    if stream:
        is_plain = to == "same" and format in (None, "text") and not column and not tiers and not decisions
        if set(paths) - {STANDARD_STREAM} or output or in_place or scheduler or jobs != 1 or not is_plain:
            raise OptionError("--stream cleans plain text from standard input to standard output; drop the rest")
        from plainspoken.batch.live import live

        write(Task(None), live(make_pipeline(**options), partial(os.read, sys.stdin.fileno()), encoding or "utf-8"))
        return
    tasks = plan(paths, output, in_place, to)
    shares_output = len(tasks) > 1 and not tasks[0].destination
    decided = _decisions(decisions, tasks) if decisions else None
    request = Request(format, column, encoding, tiers)
    job = Job(make_pipeline(**options), request, to, _wants_colour(tasks), shares_output, decided)
    journal = _journal(tasks, output, job, options)
    remaining = [task for task in tasks if not (journal and journal.has(task))]
    if len(remaining) < len(tasks):
        click.echo(f"Resuming: {len(tasks) - len(remaining)} of {len(tasks)} files are already done.", err=True)
    with _workers(jobs, scheduler) as workers, Progress(remaining) as progress:
        for task, error in run(job, remaining, workers, progress.advance):
            if journal and not error:
                journal.add(task)
            progress.finish(task, error)
    if journal:
        journal.close()
    progress.exit_if_failed()


def _decisions(path: Path, tasks: Sequence[Task]) -> Decisions:
    from plainspoken.reports.decisions import read_decisions

    if len(tasks) > 1:
        raise OptionError(f"{path}: decisions are for one file, not {len(tasks)}; name the file that was reviewed")
    check_inputs_survive([Task(path, tasks[0].destination)])
    return read_decisions(path)


def _wants_colour(tasks: Sequence[Task]) -> bool:
    if tasks[0].destination or os.environ.get("NO_COLOR"):
        return False
    return sys.stdout.isatty() or bool(os.environ.get("FORCE_COLOR"))


def _journal(tasks: Sequence[Task], output: str | None, job: Job, options: dict[str, Any]) -> Journal | None:
    if len(tasks) < 2 or not tasks[0].destination:
        return None
    from plainspoken.batch.journal import Journal, state_of

    folder = output or os.path.commonpath([Path(task.name).absolute().parent for task in tasks])
    files = [state_of(Path(options[name])) for name in ("config", "model", "lm") if options.get(name)]
    return Journal(Path(folder), tasks, repr((__version__, job.request, job.to, sorted(options.items()), files)))


def _workers(jobs: int, scheduler: str | None) -> AbstractContextManager[Workers | None]:
    if jobs == 1 and not scheduler:
        return nullcontext()
    from plainspoken.batch.workers import dask_workers, local_workers

    return dask_workers(scheduler, tell) if scheduler else local_workers(jobs or os.cpu_count() or 1)
