"""Headless Chromium with the scripts of page/ in a blank page. It is driven through two pipes, and uses no network."""

import itertools
import json
import os
import shutil
import subprocess
import threading

import calls
import harness

OPTIONS = ["--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run",
           "--disable-background-networking", "--disable-component-update", "--disable-sync",
           "--remote-debugging-pipe"]


class Browser:
    def __init__(self, folder):
        self.log = folder / "chromium.txt"
        command = [shutil.which("chromium") or "chromium-browser", *OPTIONS, f"--user-data-dir={folder / 'profile'}",
                   *(["--no-sandbox"] if os.geteuid() == 0 else []), "about:blank"]
        # Chromium reads the DevTools protocol from descriptor 3 and answers on 4, with a zero after each message.
        with open(self.log, "wb") as log:
            self.process = subprocess.Popen(["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", *command],
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log)
        self.numbers = itertools.count(1)
        self.unread = b""
        self.session = {}

    def __enter__(self):
        target = self.request("Target.createTarget", url="about:blank")
        self.session = self.request("Target.attachToTarget", **target, flatten=True)
        for script in sorted((calls.HERE / "page").glob("*.js")):
            self.evaluate(script.read_text(encoding="utf-8"))
        return self

    def __exit__(self, *_):
        """Chromium ends when its pipe is closed."""
        self.process.communicate(timeout=harness.PATIENCE)

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            assert more, "Chromium ended or hung\n" + self.log.read_text(errors="replace")[-2000:]
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def request(self, method, **parameters):
        number = next(self.numbers)
        watchdog = threading.Timer(harness.PATIENCE, self.process.kill)
        watchdog.start()
        try:
            self.process.stdin.write(json.dumps({"id": number, "method": method, "params": parameters,
                                                 **self.session}).encode() + b"\0")
            self.process.stdin.flush()
            while (answer := self.receive()).get("id") != number:
                pass
        finally:
            watchdog.cancel()
        assert "error" not in answer, answer["error"]
        return answer["result"]

    def evaluate(self, script):
        answer = self.request("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer["result"].get("description")
        return answer["result"].get("value")

    def run(self, function, argument):
        """Calls one of the page's functions."""
        return self.evaluate(f"{function}({json.dumps(argument)})")
