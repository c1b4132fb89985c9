import os
import signal
import socket
import threading
from pathlib import Path

import pytest
from fake_cleaners import DyingCleaner, RuleCleaner

from benchmarks.transcripts import WRITERS, written
from plainspoken.batch import workers
from plainspoken.cli import clean
from plainspoken.formats import base

LINES = [(("ANNA", "BEN")[i % 7 == 0], f"Um, we we take the {i} the" + "." * (i % 3 == 0)) for i in range(150)]

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs POSIX signals")


def tree(folder):
    return {name: Path(folder, name).read_bytes() for name in os.listdir(folder)}


@pytest.fixture
def corpus(cli, monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 500)
    os.mkdir("in")
    for name in WRITERS:
        Path("in", name).write_bytes(written(name, LINES[: 10 if name.endswith(".json") else None]))
    Path("in/m-victim.txt").write_text("um victim\n")


def test_jobs_change_nothing_for_many_files(cli, corpus):
    for jobs in "12":
        assert cli("clean", "in", "-o", jobs, "--jobs", jobs) == (0, "", "")
    assert tree("1") == tree("2") != tree("in")


@pytest.mark.parametrize("name", ["talk.txt", "talk.ctm", "talk.csv", "talk.jsonl", "talk.srt"])
def test_jobs_change_nothing_for_one_file(cli, corpus, name):
    alone, in_parent = RuleCleaner(), RuleCleaner()
    assert cli("clean", f"in/{name}", cleaner=alone) == cli("clean", f"in/{name}", "--jobs", "2", cleaner=in_parent)
    assert len(in_parent.languages) == (len(alone.languages) if name == "talk.srt" else 1)
    assert len(alone.languages) > 5


def test_a_killed_process_ends_the_batch_and_it_resumes(cli, corpus, tmp_path):
    cleaner = DyingCleaner(tmp_path / "died")
    status, _, errors = cli("clean", "in", "-o", "out", "--jobs", "2", cleaner=cleaner)
    assert (status, "workers were lost" in errors) == (1, True)
    assert cli("clean", "in", "-o", "out", "--jobs", "2", cleaner=cleaner)[0] == 0
    cli("clean", "in", "-o", "serial")
    assert tree("out") == tree("serial")


def test_dask_survives_the_loss_of_a_worker(cli, corpus, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.undo()  # The workers cut files into parts of the usual size.
    monkeypatch.chdir(tmp_path)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", local_directory=tmp_path
    ) as cluster:
        arguments = ("clean", "in", "-o", "out", "--scheduler", cluster.scheduler_address)
        assert cli(*arguments, cleaner=DyingCleaner(tmp_path / "died"))[0] == 0
    assert int(Path("died").read_text()) != os.getpid()
    cli("clean", "in", "-o", "serial")
    assert tree("out") == tree("serial")


def test_a_scheduler_without_workers_is_waited_for_aloud(cli, folder, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    here = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    monkeypatch.setattr(workers, "_PATIENCE_SECONDS", 0.05)
    with distributed.LocalCluster(n_workers=0, processes=False, protocol="tcp://", **here) as cluster:
        told = []

        def start_a_worker_soon(line):
            told.append(line)
            threading.Timer(0.3, cluster.scale, [1]).start()

        monkeypatch.setattr(clean, "tell", start_a_worker_soon)
        assert cli("clean", "in", "-o", "out", "--scheduler", cluster.scheduler_address)[0] == 0
    assert (len(told), "no workers; waiting" in told[0], Path("out/b.txt").read_text()) == (1, True, "b.txt\n")


@pytest.mark.parametrize("scheme", ["tcp", "nonsense"])
def test_a_scheduler_that_does_not_answer(cli, folder, monkeypatch, scheme):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "_CONNECTION_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, _, errors = cli("clean", "in", "--scheduler", f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}")
    assert (status, errors.count("\n"), "no Dask scheduler answers" in errors) == (1, 1, True)
