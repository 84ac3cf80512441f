"""Kills the station and the terminal loop with SIGKILL, and looks at the lot after each kill."""
import collections
import concurrent.futures
import contextlib
import ctypes
import http.client
import os
import pathlib
import random
import select
import shutil
import subprocess
import tempfile
import time

from campaign_rig import table
from station_client import DEADLINE_S, Station

LOT = "KILLS"
KILLS_A_LOT = 20
# Most units fail at their pins: that is quick, stores the most files, and is the report that must not be lost.
FAULT = "open:db3"
GOOD_SHARE = 0.1
AIMS = ["at any time", "while it stores"]
# From <sys/inotify.h>: a file is written, closed, renamed, created or deleted.
ANY_CHANGE = 0x2 | 0x8 | 0x80 | 0x100 | 0x200
MOST_CHANGES = 14


@contextlib.contextmanager
def changes_in(folder):
    """A descriptor that can be read whenever a file in or below the folder has changed."""
    libc = ctypes.CDLL(None)
    descriptor = libc.inotify_init()
    for path, _, _ in os.walk(folder):
        libc.inotify_add_watch(descriptor, os.fsencode(path), ANY_CHANGE)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


class AtTheStation:
    name = "`station`"

    def __init__(self, stack, program, folder, faults):
        self.station, self.faults = stack.enter_context(Station([program], folder)), faults
        self.process = self.station.process
        self.station.resume(LOT)

    def test(self, serial):
        """The verdict that was shown, or nothing if the kill came first."""
        with contextlib.suppress(OSError, ValueError, http.client.HTTPException):
            self.station.answer("text", text=serial, fault=self.faults[serial])
            while (state := self.station.asked())["question"]["kind"] != "serial":
                self.station.answer("cosmetics" if state["question"]["kind"] == "cosmetics" else "yes")
            return state["test"]["verdict"]
        return None


class AtTheTerminal:
    name = "`lot inspect`"

    def __init__(self, stack, program, folder, faults):
        planted = [f"--plant={serial}={fault}" for serial, fault in faults.items() if fault]
        self.process = stack.enter_context(subprocess.Popen(
            [program, "lot", "inspect", LOT, "--bench", "virtual", "--out", folder, *planted],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0))
        stack.callback(self.process.kill)

    def test(self, serial):
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.write(f"{serial}\n".encode())
        for line in self.process.stdout:
            words = line.decode().replace(":", " ").split()
            if words[1:2] == [serial]:
                return words[0].lower()
        return None


def kill_once(rig, front_end, folder, number, aim, draw):
    """Tests one unit to its end, and kills during the next. Returns the two verdicts that were shown."""
    first, second = f"A{number}", f"B{number}"
    faults = {first: FAULT, second: "" if draw.random() < GOOD_SHARE else FAULT}
    with concurrent.futures.ThreadPoolExecutor(1) as pool, contextlib.ExitStack() as stack:
        desk = front_end(stack, rig.program, folder, faults)
        began = time.monotonic()
        shown = {first: pool.submit(desk.test, first).result(DEADLINE_S)}
        lasts = time.monotonic() - began
        changes = stack.enter_context(changes_in(folder))
        verdict = pool.submit(desk.test, second)
        if aim == AIMS[0]:
            time.sleep(draw.uniform(0, 1.3 * lasts))
        else:
            left, deadline = draw.randint(1, MOST_CHANGES), time.monotonic() + DEADLINE_S
            while left > 0 and not verdict.done() and time.monotonic() < deadline:
                if select.select([changes], [], [], 0.05)[0]:
                    os.read(changes, 65536)
                    left -= 1
        desk.process.kill()
        return shown | {second: verdict.result(DEADLINE_S)}


def read_a_copy(rig, folder):
    """Deciding tidies a lot up, and the next start must find it as the kill left it."""
    with tempfile.TemporaryDirectory() as copy:
        shutil.copytree(folder, copy, dirs_exist_ok=True)
        return rig.call("lot", "decide", LOT, "--out", copy)[1]


def kill_a_lot(rig, model, front_end, seed, numbers):
    counts, finished = collections.Counter(), {}
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        rig.ask("lot", "open", "--virtual", "--model", model, "--size", "5000", "--supplier", "Acme", "--order", LOT,
                "--out", name)
        for number in numbers:
            aim = AIMS[number % 4 != 0]
            shown = kill_once(rig, front_end, folder, number, aim, random.Random(f"{seed} {front_end.name} {number}"))
            first, second = shown
            finished |= {serial: verdict for serial, verdict in shown.items() if verdict in ("pass", "fail")}
            lot = read_a_copy(rig, folder)
            stored = {unit["serial"]: unit["attempts"][-1]["verdict"] for unit in lot.get("units", [])}
            lost = [serial for serial, verdict in finished.items() if stored.get(serial) != verdict]
            # What has counted once must go on counting, whether its verdict was shown or not.
            finished = stored
            moment = "shown" if shown[second] else "stored" if second in stored else "not stored"
            counts.update([(aim, "kills"), (aim, moment)] + [(aim, "lost")] * len(lost))
            counts[aim, "alarms"] += bool(lot.get("damaged"))
            if lost or lot.get("damaged") or shown[first] != "fail":
                rig.wrong.append(f"{front_end.name}, kill {number}: shown {shown}, lost {lost}, "
                                 f"{lot.get('damaged') or lot.get('error') or 'no damage'}")
    return counts


def kills(rig, models, options):
    each = ((options.count or 200) + 1) // 2
    lots = [range(start, min(start + KILLS_A_LOT, each)) for start in range(0, each, KILLS_A_LOT)]
    rows = []
    for front_end in (AtTheStation, AtTheTerminal):
        counts = sum(rig.each(lambda numbers, at=front_end: kill_a_lot(rig, models[0]["name"], at, options.seed, numbers),
                              lots), collections.Counter())
        rows += [[front_end.name, aim, *(counts[aim, what] for what in ("kills", "not stored", "stored", "shown", "lost", "alarms"))]
                 for aim in AIMS]
    table(["Killed", "When", "Kills", "Unit not stored yet", "Stored, not shown yet", "Verdict shown",
           "Finished units lost", "False alarms"], rows)
