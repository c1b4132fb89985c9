"""Headless Chromium, driven through ChromeDriver with real clicks and keys."""

from __future__ import annotations

import base64
import http.client
import json
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
DRIVER = shutil.which("chromedriver")
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync --mute-audio --window-size=1100,760"
)
_KEYS = {
    **{"Tab": "\ue004", "Enter": "\ue007", "Shift": "\ue008", "Ctrl": "\ue009", "Space": " ", "End": "\ue010"},
    **{"Left": "\ue012", "Up": "\ue013", "Right": "\ue014", "Down": "\ue015", "Delete": "\ue017", "Esc": "\ue00c"},
}
_PATIENCE = 60

Element = dict[str, str]


class Browser:
    def __init__(self, port: int, folder: Path) -> None:
        self._port, self._session, self._downloads = port, "", folder / "downloads"
        flags = [*_FLAGS.split(), f"--user-data-dir={folder}/profile"]
        flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        wanted = {"goog:chromeOptions": {"binary": CHROMIUM, "args": flags}, "goog:loggingPrefs": {"browser": "ALL"}}
        self._session = "/" + self.send("", capabilities={"alwaysMatch": wanted})["sessionId"]
        downloads = {"behavior": "allow", "downloadPath": str(self._downloads)}
        self.send("/goog/cdp/execute", cmd="Browser.setDownloadBehavior", params=downloads)

    def send(self, path: str, method: str = "POST", **body: Any) -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=_PATIENCE)
        connection.request(method, f"/session{self._session}{path}", json.dumps(body) if method == "POST" else None)
        response = connection.getresponse()
        value = json.load(response)["value"]
        connection.close()
        if response.status != 200:
            raise RuntimeError(value)
        return value

    def open(self, page: Path) -> None:
        self.send("/url", url=page.absolute().as_uri())

    def script(self, code: str, *arguments: Any) -> Any:
        return self.send("/execute/sync", script=code, args=arguments)

    def wait_for(self, expression: str) -> Any:
        poll = f"(function poll(done) {{ const it = {expression}; it ? done(it) : setTimeout(poll, 20, done); }})"
        return self.send("/execute/async", script=f"{poll}(arguments[0])", args=[])

    def texts(self, selector: str) -> list[str]:
        return self.script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def find(self, selector: str, text: str | None = None) -> Element:
        """The first element of this selector, or the first with this text."""
        found = self.send("/elements", using="css selector", value=selector)
        return found[0 if text is None else self.texts(selector).index(text)]

    def click(self, selector: str, text: str | None = None) -> None:
        self.send(f"/element/{next(iter(self.find(selector, text).values()))}/click")

    def choose_file(self, selector: str, file: Path) -> None:
        self.send(f"/element/{next(iter(self.find(selector).values()))}/value", text=str(file))

    def drag(self, start: Element, end: Element) -> None:
        first, last = ({"type": "pointerMove", "origin": element, "x": 0, "y": 0} for element in (start, end))
        steps = [first, {"type": "pointerDown", "button": 0}, last, {"type": "pointerUp", "button": 0}]
        self.send("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def press(self, keys: str) -> None:
        """Such as `Tab Shift+Right n`."""
        steps = []
        for chord in keys.split():
            held = [_KEYS.get(key, key) for key in chord.split("+")]
            steps += [{"type": "keyDown", "value": key} for key in held]
            steps += [{"type": "keyUp", "value": key} for key in reversed(held)]
        self.send("/actions", actions=[{"type": "key", "id": "keyboard", "actions": steps}])

    def download(self, selector: str) -> Path:
        """What a click on this element saves."""
        shutil.rmtree(self._downloads, ignore_errors=True)
        self.click(selector)
        deadline = time.monotonic() + _PATIENCE
        while time.monotonic() < deadline:
            for path in self._downloads.glob("*.json"):
                if path.stat().st_size:
                    return path
            time.sleep(0.02)
        raise TimeoutError("nothing was downloaded")

    def complaints(self) -> list[str]:
        """The console's new messages: errors in scripts, and requests that the page's policy refused."""
        return [entry["message"] for entry in self.send("/se/log", type="browser")]

    def screenshot(self) -> bytes:
        return base64.b64decode(self.send("/screenshot", "GET"))


@contextmanager
def chromium(folder: Path) -> Iterator[Browser]:
    """`folder` takes its profile and its downloads."""
    with subprocess.Popen([DRIVER or "chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout or ())
            browser = Browser(int(next(filter(None, ports))[1]), folder)
            try:
                yield browser
            finally:
                browser.send("", "DELETE")
        finally:
            driver.terminate()
