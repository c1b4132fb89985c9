import errno
import os
from pathlib import Path

import pytest
from fake_cleaners import RuleCleaner

CLEANED = {"a.txt": "a.txt\n", "b.txt": "b.txt\n", "deep/c.md": "deep/c.md\n"}


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in Path(folder).rglob("*") if path.is_file()}


class Interrupted(RuleCleaner):
    def analyze(self, text):
        if "c.md" in text:
            raise KeyboardInterrupt
        return super().analyze(text)


def test_a_folder_is_mirrored_without_its_other_files(cli, folder):
    for name in ("talk.wav", ".hidden.txt", "~$open.docx"):
        (folder / name).write_text("um")
    for _ in range(2):  # The second run must not take the first one's output for input.
        assert cli("clean", "in", "-o", "in/out") == (0, "", "")
    assert tree("in/out") == CLEANED


def test_where_the_output_goes(cli, folder):
    assert cli("clean", "in/a.txt", "in/b.txt") == (0, "a.txt\nb.txt\n", "")
    assert cli("clean", "in", "--to", "diff")[1].startswith(f"--- {Path('in/a.txt')}\n[-um -]a.txt\n--- ")
    cli("clean", "in/a.txt", "-o", "out/one.txt")
    cli("clean", "in/a.txt", "-o", "out/new/")
    cli("clean", "in/a.txt", "-o", "out", "--to", "json")
    assert set(tree("out")) == {"one.txt", "new/a.txt", "a.txt.json"}


def test_in_place_keeps_links_and_permissions(cli, folder):
    (folder / "a.txt").chmod(0o600)
    (folder / "link.txt").symlink_to("a.txt")
    assert cli("clean", "in", "--in-place")[0] == 0
    assert tree("in") == {**CLEANED, "link.txt": "a.txt\n"}
    assert (folder / "link.txt").is_symlink()
    assert (folder / "a.txt").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    "arguments",
    [
        "in/a.txt -o in/a.txt",
        "in -o in",
        "in/a.txt -o link.txt",
        "in/a.txt link.txt in/deep/../a.txt other/a.txt -o out",
        "in --in-place --to json",
        "in --in-place -o out",
        "- --in-place",
        "in --to html",
        "in -o link.txt",
        "in/a.txt --stream",
        "in --encoding nonesuch",
    ],
)
def test_bad_usage_writes_nothing(cli, folder, arguments):
    os.link(folder / "a.txt", "link.txt")
    before = tree(".")
    status, output, errors = cli("clean", *arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert tree(".") == before


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_bad_file_does_not_stop_the_rest(cli, folder, jobs):
    (folder / "ab.json").write_text('{"text": "um')
    status, _, errors = cli("clean", "in", "missing.txt", "-o", "out", "--jobs", jobs)
    assert status == 1
    assert [line.split(": ")[1] for line in errors.splitlines()] == [str(Path("in/ab.json")), "missing.txt"]
    assert tree("out") == CLEANED


@pytest.mark.parametrize("names", [("Talk.txt", "talk.txt"), ("a.TXT", "a.txt"), ("\u00c4.txt", "a\u0308.txt")])
def test_outputs_that_are_one_file_on_a_mac_are_refused(cli, names):
    for folder, name in zip("xy", names, strict=True):
        os.mkdir(folder)
        Path(folder, name).write_text("um yes\n")
    status, _, errors = cli("clean", "x", "y", "-o", "out")
    assert (status, errors.count("\n"), "rename one" in errors, os.path.exists("out")) == (2, 1, True, False)


class GreedyCleaner(RuleCleaner):
    def __init__(self, error):
        super().__init__()
        self.error = error

    def analyze(self, text):
        if "a.txt" in text:
            raise self.error
        return super().analyze(text)


@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("std::bad_alloc"), OSError(errno.ENOMEM, "No memory")])
def test_a_file_too_large_for_memory_does_not_stop_the_rest(cli, folder, error):
    status, _, errors = cli("clean", "in", "-o", "out", cleaner=GreedyCleaner(error))
    assert (status, errors.count("\n"), "a.txt: out of memory" in errors) == (1, 1, True)
    assert sorted(os.listdir("out")) == ["b.txt", "deep"]
    status, _, errors = cli("stats", "in", cleaner=GreedyCleaner(error))
    assert (status, errors.count("\n"), "memory" in errors) == (1, 1, True)


def test_a_fault_of_ours_is_not_blamed_on_memory(cli, folder):
    with pytest.raises(RuntimeError, match="other"):
        cli("clean", "in", cleaner=GreedyCleaner(RuntimeError("other")))


def test_a_full_disk_loses_nothing(cli, folder, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = tree("in")
    monkeypatch.setattr(os, "fsync", full)
    status, _, errors = cli("clean", "in", "--in-place")
    assert (status, errors.count("No space left on device")) == (1, 3)
    assert tree("in") == before


@pytest.mark.parametrize("where", [["-o", "out"], ["--in-place"]])
def test_an_interrupted_batch_resumes(cli, folder, where):
    assert cli("clean", "in", *where, cleaner=Interrupted())[0] == 130
    (folder / "b.txt").write_text("uh b.txt\n")
    cleaner = RuleCleaner()
    assert cli("clean", "in", *where, cleaner=cleaner) == (0, "", "Resuming: 1 of 3 files are already done.\n")
    assert [passage.text for passage in cleaner.passages] == ["uh b.txt", "um deep/c.md"]
    assert tree("out" if "out" in where else "in") == CLEANED


def test_other_settings_start_afresh(cli, folder):
    cli("clean", "in", "-o", "out", cleaner=Interrupted())
    assert cli("clean", "in", "-o", "out", "--level", "light") == (0, "", "")
