"""Headless Chromium, steered through its DevTools pipe."""

import json
import os
import shutil
import subprocess
import tempfile

from harness import wait_for

# The pipe is descriptors 3 and 4. No name resolves but localhost.
LAUNCH = ('exec "$@" --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking '
          '--disable-component-update --disable-sync --remote-debugging-pipe '
          '"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost" '
          "about:blank 3<&0 4>&1 >/dev/null 2>&1")


class Browser:
    def __init__(self):
        self.profile = tempfile.mkdtemp(prefix="lcdmux-browser-")
        options = [f"--user-data-dir={self.profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        self.process = subprocess.Popen(["sh", "-c", LAUNCH, "sh", shutil.which("chromium"), *options],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.received, self.serial, self.session = b"", 0, {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)

    def close(self):
        self.process.stdin.close()
        self.process.wait()
        shutil.rmtree(self.profile, ignore_errors=True)

    def call(self, method, **params):
        self.serial += 1
        request = dict(id=self.serial, method=method, params=params, **self.session)
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while True:
            while b"\0" not in self.received:
                more = self.process.stdout.read(1 << 16)
                assert more, "Chromium has gone"
                self.received += more
            message, self.received = self.received.split(b"\0", 1)
            if (reply := json.loads(message)).get("id") == self.serial:
                return reply.get("result", {})

    def open(self, url, width=1280, height=900):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=width < 600)
        self.call("Page.navigate", url=url)
        assert wait_for(lambda: self.run("location.href + document.readyState") == url + "complete")

    def run(self, script):
        result = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        return result.get("result", {}).get("value")

    def text(self, selector):
        return self.run(f"document.querySelector({json.dumps(selector)}).innerText") or ""

    def click(self, selector):
        self.run(f"document.querySelector({json.dumps(selector)}).click()")

    def fill(self, selector, text):
        self.run(f"document.querySelector({json.dumps(selector)}).value = {json.dumps(text)}")
