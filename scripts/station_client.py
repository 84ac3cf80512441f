"""Runs `lcdrig station` on a free port, and answers it as its page does."""
import http.client
import json
import re
import subprocess
import time

DEADLINE_S = 120


class Station:
    def __init__(self, command, folder, *options):
        self.process = subprocess.Popen(
            [*command, "station", "--bench", "virtual", "--out", folder, "--listen", "127.0.0.1:0", *options],
            stdout=subprocess.PIPE, text=True)
        found = next(filter(None, (re.search(r"http://127\.0\.0\.1:(\d+)/", line) for line in self.process.stdout)), None)
        if not found:
            raise SystemExit("lcdrig station did not start")
        self.url = found[0]
        self.connection = http.client.HTTPConnection("127.0.0.1", int(found[1]), timeout=DEADLINE_S)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        self.connection.close()

    def fetch(self, method, path, body=None):
        self.connection.request(method, path, body and json.dumps(body), {"Content-Type": "application/json"})
        response = self.connection.getresponse()
        if response.status != 200:
            raise SystemExit(f"the station answers {path} with {response.status}: {response.read().decode()}")
        return response.read()

    def call(self, method, path, body=None):
        return json.loads(self.fetch(method, path, body))

    def asked(self):
        """The state, once the station asks something."""
        state, deadline = {"version": 0}, time.monotonic() + DEADLINE_S
        while time.monotonic() < deadline:
            state = self.call("GET", f"/api/state?after={state['version']}")
            if "question" in state or (state["stage"] != "inspection" and state["actions"]):
                return state
        raise SystemExit(f"the station asks nothing within {DEADLINE_S} s")

    def answer(self, action, **fields):
        self.call("POST", "/api/answer", {"schema": "lcdrig.station-answer/1", "step": self.asked()["step"],
                                          "action": action, "by": "Inspector A", **fields})

    def resume(self, lot):
        self.answer("resume", id=lot)
        if self.asked()["stage"] == "decision":
            self.answer("inspect")
