"""The parts of the campaign that run the listed faults: of the module, of its pins and of the bench."""
import itertools

from campaign_rig import table

DATA_LINES = [f"db{i}" for i in range(8)]
SIGNALS = DATA_LINES + ["rs", "rw", "e"]
RECOVERABLE = {"corrupt-serial", "lost-serial", "bridge-overrun", "probe-glitch"}


def faults(rig, models, _options):
    rows = []
    for fault in rig.ask("faults")["faults"]:
        if fault.get("needs_camera"):
            continue
        jobs = [(model, "--fault", fault["example"]) for model in models]
        if fault["kind"].startswith("backlight"):
            jobs = [job + ("--backlight", job[0]["backlights"][0]["variant"]) for job in jobs]
        reports = rig.run_all(jobs)
        outcomes = []
        for model, report in zip(models, reports):
            bad = [check for check in report["checks"] if check["outcome"] in ("fail", "warn")]
            # A warning is all that a datasheet supports where it promises no 4-bit bus, or no reset.
            lenient = not model["promises_four_bit"] and all("4bit" in c["id"] or c["id"].islower() for c in bad)
            lenient |= "reset" in fault["kind"] and model["controller"] == "AIP31066"
            rig.expect(report["verdict"] == "fail" or (report["verdict"] == "pass" and bad and lenient), report)
            outcomes.append("warn" if report["verdict"] == "pass" and bad else report["verdict"])
        rows.append([f"`{fault['example']}`", *outcomes])
    exceptions = [row for row in rows if set(row[1:]) != {"fail"}]
    table(["Fault", *(model["name"] for model in models)],
          [*exceptions, [f"The other {len(rows) - len(exceptions)} kinds", *["fail"] * len(models)]])


def pins(rig, models, _options):
    kinds = {kind: [[s] for s in SIGNALS] for kind in ("open", "stuck-low", "stuck-high")}
    kinds["bridge"] = [list(pair) for pair in itertools.combinations(SIGNALS, 2)]
    kinds |= {kind: [[s] for s in DATA_LINES] for kind in ("no-pullup", "dead-input", "dead-output", "intermittent")}
    rows = []
    for kind, targets in kinds.items():
        cases = list(itertools.product(models, targets))
        tail = ",70,1500" if kind == "intermittent" else ""
        reports = rig.run_all([(model, "--fault", f"{kind}:{','.join(signals)}{tail}") for model, signals in cases])
        right = 0
        for (model, signals), report in zip(cases, reports):
            numbers = sorted(model["pins"].index(s.upper().replace("RW", "R/W")) + 1 for s in signals)
            found = report["diagnosis"] and sorted(report["diagnosis"][0]["pins"])
            right += rig.expect(report["verdict"] == "fail" and found == numbers, report)
        rows.append([f"`{kind}`", len(cases), right])
    table(["Fault", "Runs", "Failed, with exactly the right pins first"], rows)


def bench(rig, models, _options):
    specs = [fault["example"] for fault in rig.ask("faults")["bench_faults"]
             if not fault.get("needs_camera") and not fault.get("needs_jumpers")]
    specs += [f"loose-{what}:{s}" for what in ("probe", "sense-wire", "drive-wire") for s in SIGNALS]
    specs += [f"floating-sense-wire:{s}" for s in SIGNALS]
    specs += [f"swapped-probes:{a},{b}" for a, b in itertools.combinations(SIGNALS, 2)]
    specs += [f"{kind}:{at}" for kind in ("analyzer-gone", "analyzer-silent", "dead-serial", "fixture-reset", "fixture-unplugged")
              for at in (5, 60, 2400)]
    specs = list(dict.fromkeys(specs))
    reports = rig.run_all([(models[i % len(models)], "--bench-fault", spec) for i, spec in enumerate(specs)])
    rows = []
    for kind in dict.fromkeys(spec.split(":")[0] for spec in specs):
        group = [report for spec, report in zip(specs, reports) if spec.split(":")[0] == kind]
        for report in group:
            recovered = kind in RECOVERABLE and report["verdict"] == "pass" and (
                (report["bench"]["retries"] == 0) == (not kind.endswith("-serial")))
            rig.expect(recovered or (report["verdict"] == "error" and report["wall"] <= 10), report)
        verdicts = sorted({"recovered" if r["verdict"] == "pass" else r["verdict"] for r in group})
        rows.append([f"`{kind}`", len(group), ", ".join(verdicts), f"{max(r['wall'] for r in group):.1f} s"])
    table(["Bench fault", "Runs", "Result", "Longest run"], rows)
