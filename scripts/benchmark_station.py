"""Times the station's page in Chromium, from a scan's Enter to the next question on the screen.

usage: benchmark_station.py LCDRIG FOLDER
"""
import contextlib
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request

sys.dont_write_bytecode = True

from station_client import DEADLINE_S, Station

UNITS, SCANS, LOT = 1000, 25, "LARGE"
ENTER = "\ue007"
UNTIL = """const until = async (holds) => { while (!holds()) await new Promise(requestAnimationFrame); };
           const asksForAScan = () => document.querySelector("#scan.wanted:focus");"""
START_THE_CLOCK = UNTIL + """return until(asksForAScan).then(() => {
  window.took = new Promise((done) => addEventListener("keydown", async (event) => {
    if (event.key !== "Enter") return;
    await until(() => document.querySelector("#answers button:not([hidden])"));
    setTimeout(() => done(performance.now() - event.timeStamp));
  }, true));
})"""


@contextlib.contextmanager
def chromium():
    """A function that sends a WebDriver command."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile, subprocess.Popen(
            ["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True, start_new_session=True,
            env=os.environ | {"TMPDIR": profile}) as driver:
        try:
            port = next(filter(None, (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)))[1]
            session = f"http://127.0.0.1:{port}/session"
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def call(path, **body):
                with direct.open(session + path, json.dumps(body).encode(), DEADLINE_S) as response:
                    return json.load(response)["value"]

            flags = ["--headless", "--disable-gpu", "--disable-component-update", "--disable-dev-shm-usage",
                     "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                     "--window-size=1280,900", *["--no-sandbox"] * (os.geteuid() == 0)]
            session += "/" + call("", capabilities={"alwaysMatch": {"goog:chromeOptions": {"args": flags}}})["sessionId"]
            yield call
        finally:
            os.killpg(driver.pid, signal.SIGKILL)


def press(call, keys):
    strokes = [{"type": stroke, "value": key} for key in keys for stroke in ("keyDown", "keyUp")]
    call("/actions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])


def fill_a_lot(program, folder):
    """Every unit is tested and entered in the ledger. They have an open joint, which is the quickest test."""
    subprocess.run([program, "lot", "open", "--virtual", "--model", "MI1602K", "--size", "600000", "--supplier", "Acme",
                    "--order", LOT, "--out", folder], stdout=subprocess.DEVNULL, check=True)
    subprocess.run([program, "lot", "inspect", LOT, "--out", folder, "--bench", "virtual", "--analyzer", "none",
                    "--fault", "open:db3"], input="".join(f"SN{i}\n" for i in range(UNITS)), text=True,
                   stdout=subprocess.DEVNULL, check=False)


def time_scans(program, folder):
    with Station([program], folder) as station, chromium() as call:
        station.resume(LOT)
        if (inspected := station.asked()["lot"]["inspected"]) != UNITS:
            raise SystemExit(f"the lot has {inspected} units")
        call("/url", url=station.url)
        for label, prefix, way_out in (("a new serial", "NEW", "back"), ("a serial that was tested", "SN", "no")):
            times = []
            for i in range(SCANS):
                time.sleep(0.3)
                call("/execute/sync", script=START_THE_CLOCK, args=[])
                press(call, f"{prefix}{i * (UNITS // SCANS)}{ENTER}")
                times.append(call("/execute/sync", script="return window.took", args=[]))
                station.answer(way_out)
            print(f"{UNITS} units, {label}: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")


if __name__ == "__main__":
    fill_a_lot(*sys.argv[1:])
    time_scans(*sys.argv[1:])
