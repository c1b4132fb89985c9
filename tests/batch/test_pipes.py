"""The installed command with the bundled model, on real pipes and signals."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from plainspoken import Cleaner, InputError
from plainspoken.batch.live import live
from plainspoken.formats.decoding import BLOCK

PROGRAM = [sys.executable, "-c", "from plainspoken.cli.main import main; main()"]
COMMAND = [*PROGRAM, "clean", "--lang=en", "--engine=channel"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def test_stream_answers_before_the_line_ends():
    with subprocess.Popen([*COMMAND, "--stream"], bufsize=0, **PIPES) as process:
        process.stdin.write(b"ANNA: Um, the train from the north is late again on this cold and rainy morn")
        assert process.stdout.read(15) == b"ANNA: The train"
        output, errors = process.communicate(b"ing.\nUh, thanks.")
    assert (output, errors) == (b" from the north is late again on this cold and rainy morning.\nThanks.", b"")


def test_stream_takes_a_character_in_two_halves():
    def clean(data):
        blocks = (bytes([byte]) for byte in data)
        return b"".join(live(Cleaner("de", engine="channel"), lambda _: next(blocks, b""), "utf-8"))

    assert clean("Ähm, über zwei Brücken.\r\n".encode()) == "Über zwei Brücken.\r\n".encode()
    with pytest.raises(InputError, match="--encoding"):
        clean(b"\xe4hm ")


def test_output_begins_before_the_input_ends_and_a_closed_pipe_is_quiet():
    line = b"Um, yes." + b" " * 1000 + b"\n"
    with subprocess.Popen(COMMAND, bufsize=0, **PIPES) as process:
        process.stdin.write(line * (3 * BLOCK // len(line) + 1))
        assert process.stdout.read(4) == b"Yes."
        process.stdout.close()
        with suppress(BrokenPipeError):
            process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_ctrl_c_leaves_the_old_output(tmp_path):
    output = tmp_path / "out.txt"
    output.write_text("old")
    # A shell makes its background jobs ignore SIGINT, and they pass that on.
    as_on_a_terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen([*COMMAND, "-o", output, "--jobs", "2"], **as_on_a_terminal, **PIPES) as process:
        process.stdin.write((b"Um, yes." + b" " * 1000 + b"\n") * 1500)
        process.stdin.flush()
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(60), process.stderr.read().strip()) == (130, b"plainspoken: interrupted")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "old")]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output():
    with open("/dev/full", "wb") as full:
        done = subprocess.run(COMMAND, input=b"Um, yes.\n", stdout=full, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr.count(b"\n"), b"No space left" in done.stderr) == (1, 1, True)


def in_a_shell(before, command, after, **options):
    shell = ["sh", "-c", f'{before} exec "$@" {after}', "sh", *command]
    return subprocess.run(shell, capture_output=True, text=True, check=False, **options)


@pytest.mark.parametrize(
    ("command", "closing", "name"),
    [
        (COMMAND, "<&-", "input"),
        ([*COMMAND, "--stream"], "<&-", "input"),
        ([*PROGRAM, "label"], "<&-", "input"),
        ([*COMMAND, "."], ">&-", "output"),
        ([*PROGRAM, "--help"], ">&-", "output"),
    ],
)
def test_a_closed_stream_is_one_line(folder, command, closing, name):
    done = in_a_shell("", command, closing, cwd=folder)
    assert (done.returncode, done.stderr.count("\n"), f"standard {name}: is closed" in done.stderr) == (1, 1, True)


def test_closed_streams_that_are_not_needed_do_no_harm(folder, tmp_path):
    done = in_a_shell("", [*COMMAND, folder, "-o", tmp_path / "out", "--jobs=2"], "<&- >&- 2>&-")
    assert (done.returncode, (tmp_path / "out/b.txt").read_text()) == (0, "b.txt\n")
    done = in_a_shell("", [*COMMAND, tmp_path / "missing.txt"], "2>&-")
    assert (done.returncode, done.stdout) == (1, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory that is enforced")
def test_a_line_too_long_for_memory_is_one_line(folder):
    (folder / "a.txt").write_text("yes no " * 2_000_000)
    done = in_a_shell("ulimit -v 350000;", [*COMMAND, "a.txt", "b.txt"], "", cwd=folder)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "b.txt\n", 1)
    assert done.stderr.startswith("plainspoken: a.txt: out of memory")


def test_a_terminal_gets_a_progress_bar(folder, tmp_path):
    screen, terminal = os.openpty()
    subprocess.run(
        [*COMMAND, folder, "-o", tmp_path / "out"], stderr=terminal, env={**os.environ, "TERM": "xterm"}, check=True
    )
    shown = os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)
    assert b"Cleaning" in shown
