"""Runs lcdrig for the campaign, and keeps each result so that a stopped campaign can go on."""
import concurrent.futures
import json
import subprocess
import tempfile
import threading
import time

DEADLINE_S = 900


def table(heading, rows):
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


class Rig:
    def __init__(self, program, jobs, results):
        self.program, self.jobs, self.results = program, jobs, results
        self.wrong, self.known, self.lock = [], {}, threading.Lock()
        if results and results.exists():
            for line in results.read_text().splitlines():
                try:
                    entry = json.loads(line)
                    self.known[entry["call"]] = entry
                except (ValueError, KeyError, TypeError):
                    continue  # A line that a stop cut short. Its run is made again.

    def call(self, *args):
        """The exit code, and the JSON document. A program that hangs or writes none has the verdict `error`."""
        try:
            done = subprocess.run([self.program, *args, "--json", "-"], capture_output=True, timeout=DEADLINE_S)
        except subprocess.TimeoutExpired:
            return None, {"verdict": "error", "error": f"no result within {DEADLINE_S} s"}
        try:
            return done.returncode, json.loads(done.stdout)
        except ValueError:
            return done.returncode, {"verdict": "error", "error": done.stderr.decode(errors="replace").strip()[-300:]}

    def ask(self, *args):
        code, document = self.call(*args)
        if code != 0:
            raise SystemExit(f"lcdrig {' '.join(args)}: {document.get('error')}")
        return document

    def once(self, call, make):
        if call not in self.known:
            self.known[call] = make() | {"call": call}
            if self.results:
                with self.lock, self.results.open("a") as file:
                    file.write("\n" + json.dumps(self.known[call]))
        return self.known[call]

    def run(self, model, *args):
        """The report of one run, without the checks that neither fail nor warn."""
        def make():
            with tempfile.TemporaryDirectory() as out:
                began = time.monotonic()
                _, report = self.call("run", "--model", model["name"], "--bench", "virtual", "--out", out, *args)
            kept = {key: report[key] for key in ("verdict", "error", "bench", "oscillator_khz") if key in report}
            checks = [{"id": c["id"], "outcome": c["outcome"]} for c in report.get("checks", [])
                      if c["outcome"] in ("fail", "warn")]
            kept["dots"] = [[dot[key] for key in ("row", "column", "y", "x", "kind")]
                            for dot in report.get("glass", {}).get("defects", [])[:8]]
            kept["unresolved"] = [c["id"] for c in report.get("checks", [])
                                  if c["outcome"] == "unresolved" and c["id"].startswith("Glass.")]
            return kept | {"checks": checks, "diagnosis": report.get("diagnosis", [])[:1], "wall": time.monotonic() - began}
        return self.once(" ".join([model["name"], *args]), make)

    def each(self, function, items):
        pool = concurrent.futures.ThreadPoolExecutor(self.jobs)
        try:
            return list(pool.map(function, items))
        finally:
            pool.shutdown(cancel_futures=True)

    def run_all(self, jobs):
        return self.each(lambda job: self.run(*job), jobs)

    def expect(self, holds, report):
        if not holds:
            reason = report.get("error") or [d["text"] for d in report["diagnosis"]] or [c["id"] for c in report["checks"]]
            self.wrong.append(f"{report['call']}: {report['verdict']}: {reason}")
        return holds
