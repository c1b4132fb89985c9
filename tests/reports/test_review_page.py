"""The review page in headless Chromium, driven through ChromeDriver with real clicks and keys."""

import http.client
import json
import os
import re
import shutil
import subprocess
import time

import pytest
from fake_cleaners import RandomCleaner, run

from benchmarks.transcripts import written

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
DRIVER = shutil.which("chromedriver")
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
ENTER, RIGHT, END = "\ue007", "\ue014", "\ue010"

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver on PATH")


class Browser:
    def __init__(self, port, folder):
        self.port, self.folder, self.session = port, folder, ""
        flags = [*FLAGS.split(), "--disable-component-update", "--disable-sync", f"--user-data-dir={folder}/profile"]
        flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        options = {"binary": CHROMIUM, "args": flags}
        self.session = "/" + self.send("", capabilities={"alwaysMatch": {"goog:chromeOptions": options}})["sessionId"]
        downloads = {"behavior": "allow", "downloadPath": str(folder / "downloads")}
        self.send("/goog/cdp/execute", cmd="Browser.setDownloadBehavior", params=downloads)

    def send(self, path, method="POST", **body):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, f"/session{self.session}{path}", json.dumps(body))
        response = connection.getresponse()
        value = json.load(response)["value"]
        connection.close()
        assert response.status == 200, value
        return value

    def open(self, content, **how):
        page = self.folder / "page.html"
        page.write_bytes(run(content.encode() if isinstance(content, str) else content, to="html", **how))
        self.send("/url", url=page.as_uri())

    def element(self, selector):
        return "/element/" + next(iter(self.send("/element", using="css selector", value=selector).values()))

    def click(self, selector):
        self.send(self.element(selector) + "/click")

    def press(self, selector, keys):
        self.send(self.element(selector) + "/value", text=keys)

    def script(self, code):
        return self.send("/execute/sync", script=code, args=[])

    def download(self):
        shutil.rmtree(self.folder / "downloads", ignore_errors=True)
        self.click("#download")
        for _ in range(600):
            for path in (self.folder / "downloads").glob("*.reviewed.*"):
                if path.suffix != ".crdownload" and (content := path.read_bytes()):
                    return content.decode()
            time.sleep(0.05)
        raise AssertionError("nothing was downloaded")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            browser = Browser(int(next(filter(None, ports))[1]), tmp_path_factory.mktemp("review"))
            yield browser
            browser.send("", "DELETE")
        finally:
            driver.terminate()


def test_a_click_or_a_key_restores_a_removal(browser):
    browser.open("ANNA: Um, we we go 😀 uh.\r\n")
    assert browser.download() == "ANNA: We go.\r\n"
    browser.click("[data-index='1']")
    assert browser.download() == "ANNA: We we go.\r\n"
    browser.press("[data-index='1']", ENTER + RIGHT + " ")
    assert browser.download() == "ANNA: We go 😀 uh.\r\n"
    browser.click("[data-index='0']")
    assert browser.download() == "ANNA: Um, we go 😀 uh.\r\n"
    assert browser.script("return document.getElementById('count').textContent") == "1 removed, 2 restored"


def test_the_slider_restores_what_is_less_certain(browser):
    browser.open(written("talk.srt", [("ANNA", "we we go um home")]))
    browser.press("#threshold", RIGHT * 70)
    assert browser.download() == "ANNA: we we go home\n"
    colours = browser.script(
        "return [...document.querySelectorAll('#legend span')].map(e => getComputedStyle(e).background)"
    )
    assert len(set(colours)) == 6


def test_the_download_runs_from_the_cleaned_file_to_the_original(browser):
    text = 'ANNA: So we, "a b" go to the\nold, old town. Then **we** stay,\nand rest.\n\n说话人1：我们，走吧。\n' * 5
    browser.open(text, cleaner=RandomCleaner(1, 0.5))
    assert browser.download() == run(text, cleaner=RandomCleaner(1, 0.5))
    browser.press("#threshold", END)
    assert browser.download() == text


def test_the_transcript_stays_text(browser):
    text = "</script><img src=x onerror=alert(1)> {{js}} <!-- & um\n"
    browser.open(text, name="<b>.txt")
    assert browser.script("return document.querySelector('main').textContent") == text
    assert browser.script("return document.querySelectorAll('img, b, [src], [href]').length") == 0
