import pytest
from fake_cleaners import RuleCleaner

from plainspoken.cli import clean, main, stats


@pytest.fixture
def cli(monkeypatch, tmp_path, capfd):
    """Runs the command line in an empty folder with a fake cleaner, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, cleaner=None):
        for module in (clean, stats):
            monkeypatch.setattr(module, "make_pipeline", lambda **_: cleaner or RuleCleaner())
        return main.run(list(arguments)), *capfd.readouterr()

    return run


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    for name in ("a.txt", "b.txt", "deep/c.md"):
        (tmp_path / "in" / name).write_text(f"um {name}\n")
    return tmp_path / "in"
