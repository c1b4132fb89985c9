"""The review page with hours of speech: `python -m benchmarks.review_page SETS [--screenshot FILE]`.

Times are the processor time of the page's main thread, so they include style and layout.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from itertools import cycle, pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.browser import Browser, chromium
from benchmarks.sets import read_sets
from benchmarks.tables import print_table
from benchmarks.transcripts import written
from plainspoken import Cleaner, clean_file

_WORDS_A_MINUTE = 170
_MINUTES = (10, 180)
_REPEATS = 7
_INTERVIEW = [
    ("ANNA", "Um, thanks for for making the time. Could you, uh, tell me how the bakery got started?"),
    ("BEN", "Sure. We opened in March, sorry, in April of 2019, with, you know, one oven and no staff."),
    ("BEN", "It was really, really hard at first, and I I basically slept in the st- storeroom."),
    ("ANNA", "And when did you, when did you know that it would work?"),
    ("BEN", "Uh, there was a Saturday when the, um, the queue went round the corner. We we sold out by nine."),
    ("BEN", "That summer we hired my cousin and, like, doubled the batch."),
    ("ANNA", "What would you, um, what would you do differently today?"),
]


def _page(folder: Path, name: str, lines: list[tuple[str, str]]) -> Path:
    (folder / name).write_bytes(written(name, lines))
    clean_file(folder / name, folder / "page.html", to="html", cleaner=Cleaner("en", engine="hybrid"))
    return folder / "page.html"


def _speech(texts: list[str], minutes: int) -> Iterator[tuple[str, str]]:
    words = 0
    for text in cycle(texts):
        yield "A", text
        if (words := words + len(text.split())) >= minutes * _WORDS_A_MINUTE:
            return


def _spent(browser: Browser) -> float:
    """Milliseconds since the page began to load, once its next frame is drawn."""
    browser.send("/execute/async", script="requestAnimationFrame(() => setTimeout(arguments[0]))", args=[])
    metrics = browser.send("/goog/cdp/execute", cmd="Performance.getMetrics", params={})["metrics"]
    return 1000 * next(each["value"] for each in metrics if each["name"] == "TaskDuration")


def _costs(browser: Browser, page: Path) -> dict[str, float]:
    browser.open(page)
    costs = {"Open": _spent(browser)}
    for name, key in {"Jump": "n", "Restore or remove": "Enter", "Undo": "Ctrl+z", "Next word": "Right"}.items():
        spent = [_spent(browser)]
        for _ in range(_REPEATS):
            browser.press(key)
            spent.append(_spent(browser))
        costs[name] = median(after - before for before, after in pairwise(spent))
    return costs


def _screenshot(browser: Browser, folder: Path) -> bytes:
    browser.open(_page(folder, "talk.srt", _INTERVIEW))
    browser.click(".line input")
    browser.click(".removal", "you know")
    browser.click(".word", "basically")
    browser.press("Delete n")
    return browser.screenshot()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--screenshot", type=Path, help="instead, picture the review of a synthetic interview")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch, chromium(Path(scratch)) as browser:
        if arguments.screenshot:
            arguments.screenshot.write_bytes(_screenshot(browser, Path(scratch)))
            return
        browser.send("/goog/cdp/execute", cmd="Performance.enable", params={"timeDomain": "threadTicks"})
        texts = [row["text"] for each in read_sets(arguments.sets) if each.name == "en-swbd-text" for row in each.rows]
        short, long = (
            _costs(browser, _page(Path(scratch), "whisper.json", list(_speech(texts, minutes)))) for minutes in _MINUTES
        )
    rows = [[name, f"{short[name]:.0f}", f"{long[name]:.0f}", f"{long[name] / short[name]:.1f}"] for name in short]
    print_table("Milliseconds an action", ["Action", *(f"{minutes} minutes" for minutes in _MINUTES), "Ratio"], rows)


if __name__ == "__main__":
    main()
