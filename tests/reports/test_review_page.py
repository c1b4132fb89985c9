"""The whole way of a review in headless Chromium: from a file to its page, to decisions, and back to the file."""

import io
import json
import wave

import docx
import pytest
from fake_cleaners import run

from benchmarks.browser import CHROMIUM, DRIVER, chromium
from benchmarks.transcripts import written
from plainspoken import Cleaner, clean_file
from plainspoken.cli import main
from plainspoken.training.corpora import read_records

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver on PATH")

TALK = [("ANNA", "Um, we agree on the whole wide plan."), ("BEN", "It starts uh on Monday.")]
REVIEWED = ["Um, we agree on the plan.", "It starts on Monday."]
REMOVED = ".removal[aria-pressed=false]"


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("browser")) as browser:
        yield browser


@pytest.fixture
def browser(session):
    yield session
    assert session.complaints() == []
    session.script("localStorage.clear()")


@pytest.fixture
def review(browser, tmp_path):
    """Opens the page of a file, with a fake cleaner's proposals, and gives the file's path."""

    def open_page(content, name="talk.txt"):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "source").write_bytes(data)
        (tmp_path / "page.html").write_bytes(run(data, name, "html"))
        browser.open(tmp_path / "page.html")
        return tmp_path / "source"

    return open_page


def result(browser, source):
    return clean_file(source, decisions=browser.download("#save")).decode()


def clean(*arguments):
    assert main.run(["clean", *map(str, arguments)]) == 0


def spoken(path):
    if path.suffix == ".docx":
        return [paragraph.text.partition(": ")[2] for paragraph in docx.Document(path).paragraphs]
    if path.suffix == ".srt":
        return [line.partition(": ")[2] for line in path.read_text().splitlines()[2::4]]
    whisper = json.loads(path.read_text())
    assert whisper["text"] == "".join(word["word"] for segment in whisper["segments"] for word in segment["words"])
    return [segment["text"].strip() for segment in whisper["segments"]]


@pytest.mark.parametrize("name", ["talk.srt", "whisper.json", "talk.docx"])
def test_a_review_ends_in_the_users_own_file(browser, tmp_path, name):
    source, page, output = tmp_path / name, tmp_path / "page.html", tmp_path / f"reviewed-{name}"
    source.write_bytes(written(name, TALK))
    clean(source, "--engine", "hybrid", "--level", "light", "--to", "html", "-o", page)
    browser.open(page)
    untouched = browser.download("#save")
    assert clean_file(source, decisions=untouched) == clean_file(
        source, cleaner=Cleaner(engine="hybrid", level="light")
    )

    browser.click(".removal", "Um")
    browser.drag(browser.find(".word", "whole"), browser.find(".word", "wide"))
    browser.click("#remove")
    browser.send("/refresh")
    decisions = browser.download("#save")
    assert decisions.name == f"{name}.decisions.json"
    clean(source, "--decisions", decisions, "-o", output)
    assert spoken(output) == REVIEWED

    [line] = read_records(decisions, "en")
    assert (" ".join(line.words), "".join(line.labels)) == (TALK[0][1], "OOOOOEEO")
    if name == "talk.docx":
        clean(source, "--decisions", decisions, "--to", "tracked", "-o", output)
        assert "".join(docx.Document(output).element.xpath("//w:delText/text()")).split() == ["whole", "wide", "uh"]
    else:
        cuts = clean_file(source, decisions=decisions, to="cuts").decode().splitlines()
        assert [cut.split(": ")[1].split(" (")[0] for cut in cuts] == ["whole wide", "uh"]


def test_the_keyboard_does_everything(browser, review):
    source = review("ANNA: Um, we we go 😀 to the old town uh.\r\nBEN: Fine by me.\r\n")
    browser.press("Down Tab Enter")
    assert browser.texts(REMOVED) == ["Um", "uh"]
    browser.press("Right Right Right Right Right Shift+Left Delete Down r")
    assert browser.texts("#count") == ["3 removed, 1 restored, 2 of 2 lines reviewed"]
    assert result(browser, source) == "ANNA: We we go 😀 to town.\r\nBEN: Fine by me.\r\n"


def test_undo_and_redo_survive_a_reload(browser, review):
    review("Um, we we go uh home.\n")
    browser.click(".removal", "Um")
    browser.click(".word", "home")
    browser.press("Delete Ctrl+z")
    browser.send("/refresh")
    assert browser.texts(REMOVED) == ["we", "uh"]
    browser.press("Ctrl+Shift+z")
    assert browser.texts(REMOVED) == ["we", "uh", "home"]
    browser.press("Ctrl+z Ctrl+z Ctrl+z")
    assert browser.texts("#count") == ["3 removed, 0 restored, 0 of 1 lines reviewed"]
    assert "home" not in browser.script("return JSON.stringify(localStorage)")


def test_another_file_of_the_same_name_starts_afresh(browser, review):
    review("Um, we go.\n")
    browser.click(".removal")
    review("Um, we stay.\n")
    assert browser.texts(REMOVED) == ["Um"]


def test_the_least_certain_come_first_until_they_are_decided(browser, review):
    review("Um, one.\nGo go on.\nUh, two.\n")
    visited = []
    for keys in ("n", "Enter n", "n", "n", "r n", "n"):
        browser.press(keys)
        visited += browser.texts(".selected")
    assert visited == ["Go", "Um", "Uh", "Um", "Uh", "Uh"]
    browser.press("r n")
    assert browser.texts("#message") == ["No removal is left undecided."]


def test_the_slider_spares_reviewed_lines_and_teaches_nothing(browser, review):
    source = review("we we go um home\nso so be it\n")
    browser.click(".line input")
    browser.click("#threshold")
    browser.press("End")
    assert result(browser, source) == "we go home\nso so be it\n"
    assert ["".join(line.labels) for line in read_records(browser.download("#save"), "en")] == ["EOOFO"]


def test_saved_decisions_open_again_as_they_were(browser, review, tmp_path):
    source = review("Um, we go uh home now.\nGo go on.\n")
    browser.click(".removal", "Um")
    browser.click(".word", "now")
    browser.press("Delete")
    saved = browser.download("#save").rename(tmp_path / "saved.json")
    clean_file(source, tmp_path / "again.html", decisions=saved, to="html")
    browser.open(tmp_path / "again.html")
    assert browser.texts("#count") == ["3 removed, 1 restored, 1 of 2 lines reviewed"]
    assert json.loads(browser.download("#save").read_text())["passages"] == json.loads(saved.read_text())["passages"]


def test_a_removal_is_heard_in_context(browser, review, tmp_path):
    silence = io.BytesIO()
    with wave.open(silence, "wb") as recording:
        recording.setparams((1, 2, 8000, 0, "NONE", ""))
        recording.writeframes(bytes(2 * 8000 * 20))
    (tmp_path / "talk.wav").write_bytes(silence.getvalue())
    review(written("whisper.json", [("A", " ".join(f"w{n}" for n in range(40)) + " um yes")]), "whisper.json")
    browser.choose_file("#recording", tmp_path / "page.html")
    browser.wait_for("message.textContent.includes('cannot play page.html')")
    browser.choose_file("#recording", tmp_path / "talk.wav")
    browser.wait_for("message.textContent.includes('Opened talk.wav')")
    browser.script("audio.playbackRate = 4")
    browser.press("n")
    start, end = browser.wait_for("audio.paused && audio.played.length && [audio.played.start(0), audio.currentTime]")
    assert start == pytest.approx(10 - 2)
    assert 10.25 + 2 <= end < 20


def test_a_browser_that_stores_nothing_says_so(browser, review):
    review("Um, yes.\n")
    browser.script("localStorage.setItem = Storage.prototype.setItem = () => { throw new Error('full'); }")
    browser.click(".removal")
    assert browser.script("return [forgetful.hidden, listening.hidden]") == [False, True]
    browser.download("#save")


def test_a_long_passage_is_shown_in_lines(browser, review):
    lines = ['"This line has more than eight words, um, in it." ', '("And so has the one that follows it.") ', "Done."]
    review("".join(lines) + "\n")
    assert browser.texts(".line") == lines


def test_the_transcript_stays_text(browser, review):
    text = "</script><img src=x onerror=alert(1)> {{js}} <!-- & 我们 um."
    source = review(f"{text}\n".encode(), name="<b> $(x).txt")
    assert browser.texts("main") == [text]
    assert result(browser, source) == text.replace(" um", "") + "\n"
    assert browser.texts("code")[0].startswith("plainspoken clean '<b> $(x).txt' --decisions ")
    assert browser.script("return document.querySelectorAll('img, b, [src], [href]').length") == 0
    assert browser.script("return performance.getEntriesByType('resource').length") == 0
