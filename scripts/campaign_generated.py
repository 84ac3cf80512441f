"""The parts of the campaign that run generated faults."""
import collections
import json
import pathlib
import tempfile
import threading

from campaign_rig import table

CAUGHT = ("failed", "warned")


def outcome(report, fault, model):
    """A warning counts only where no more is due. An error is never a catch."""
    if report["verdict"] != "pass":
        return "failed" if report["verdict"] == "fail" else "error"
    unpromised = not model["promises_four_bit"] and any("4bit" in check["id"] for check in report["checks"])
    return "warned" if report["checks"] and (fault["visibility"] != "failure" or unpromised) else "missed"


def forces(fault):
    """Whether the effect forces one bit. It then shows only where that bit had the other value."""
    target, _, value = fault["spec"].rpartition(",")[2].partition("=")
    return target not in ("slow", "address") and value not in ("", "flip")


class Trial:
    """Takes faults through a default run, a thorough one if that misses, and a comparison with a good part."""

    def __init__(self, rig, models, options, folder):
        self.rig, self.models, self.options, self.folder = rig, models, options, pathlib.Path(folder)
        self.lock = threading.Lock()

    def fingerprint(self, model, *args):
        return self.rig.call("characterize", "--model", model["name"], "--bench", "virtual", "--analyzer", "none", *args)

    def compare(self, model, fault):
        reference, candidate = self.folder / f"{model['name']}.json", self.folder / f"{fault['fault']}.json"
        with self.lock:
            if not reference.exists():
                code, part = self.fingerprint(model)
                if code != 0:
                    raise SystemExit(f"a good {model['name']} cannot be characterised: {part.get('error')}")
                reference.write_text(json.dumps(part))
        code, part = self.fingerprint(model, "--fault", fault["fault"], "--fail-fast")
        if "schema" not in part or "error" in part:
            return {"verdict": "refused" if code == 1 else "error", "error": part.get("error")}
        candidate.write_text(json.dumps(part))
        code, comparison = self.rig.call("compare", reference, candidate)
        candidate.unlink()
        return {"verdict": {0: "drop-in", 1: "differs"}.get(code, "error"), "error": comparison.get("error")}

    def __call__(self, numbered):
        number, fault = numbered
        model = self.models[number % len(self.models)]
        # In runs of one a model, so that every model has its share of the slower trials.
        turn = number // len(self.models)
        args = ["--fault", fault["fault"], "--fail-fast", "--analyzer", "none" if turn % 20 else "16ch"]
        default = thorough = outcome(self.rig.run(model, *args), fault, model)
        if default == "missed":
            thorough = outcome(self.rig.run(model, *args, "--thorough"), fault, model)
        compared = None
        if thorough in CAUGHT and self.options.compare_every and turn % self.options.compare_every == 0:
            compared = self.rig.once(f"compare {model['name']} {fault['fault']}", lambda: self.compare(model, fault))["verdict"]
        return fault | {"model": model["name"], "default": default, "thorough": thorough, "compared": compared,
                        "dependencies": fault["conditions"] + forces(fault)}


def count(trials, key, *values):
    return sum(trial[key] in values for trial in trials)


def totals(name, trials):
    shares = [f"{n} ({100 * n / len(trials):.1f} %)" for n in (count(trials, run, *CAUGHT) for run in ("default", "thorough"))]
    errors = sum("error" in (trial["thorough"], trial["compared"]) for trial in trials)
    return [name, len(trials), *shares, count(trials, "thorough", "warned"),
            len(trials) - count(trials, "compared", None), count(trials, "compared", "drop-in"), errors]


def report(drawn, trials):
    print(f"{len(trials)} faults can show on the bus; {drawn['set_aside']} more were drawn and set aside.\n")
    columns = ["Faults", "Caught by a default run", "Caught by `--thorough`", "Of those, by a warning", "Compared",
               "Called a drop-in", "Bench errors"]
    for key, heading in (("conditions", "Conditions"), ("dependencies", "Conditions, with a forced bit as one"),
                         ("visibility", "Shows as")):
        rows = [totals(value, [t for t in trials if t[key] == value]) for value in sorted({t[key] for t in trials})]
        table([heading, *columns], rows + [totals("All", trials)] * (key == "conditions"))
    survivors = [t for t in trials if t["default"] not in CAUGHT or t["compared"] in ("drop-in", "error")]
    survivors.sort(key=lambda t: (t["trigger"], t["effect"], t["conditions"]))
    kinds = collections.Counter((t["trigger"], t["effect"]) for t in survivors)
    if survivors:
        table(["Trigger", "Missed by a default run", "By effect"],
              [[trigger, sum(n for (of, _), n in kinds.items() if of == trigger),
                ", ".join(f"`{effect}` {n}" for (of, effect), n in kinds.most_common() if of == trigger)]
               for trigger in sorted({trigger for trigger, _ in kinds})])
        table(["Trigger", "Effect", "Survivor", "Model", "Shows as", "Default run", "`--thorough`", "`compare`"],
              [[t["trigger"], t["effect"], f"`{t['spec']}`", t["model"], t["visibility"], t["default"], t["thorough"],
                t["compared"] or ""] for t in survivors])


def measure(rig, models, options, count_otherwise, *family):
    drawn = rig.ask("faults", "--generated", str(options.count or count_otherwise), "--seed", str(options.seed), *family)
    with tempfile.TemporaryDirectory() as folder:
        trials = rig.each(Trial(rig, models, options, folder), enumerate(drawn["faults"]))
    report(drawn, trials)
    for trial in trials:
        if trial["compared"] == "drop-in" or "error" in (trial["thorough"], trial["compared"]):
            rig.wrong.append(f"{trial['model']} {trial['spec']}: run {trial['thorough']}, compare {trial['compared']}")
    return trials


def require(rig, trials, run, share, which):
    if count(trials, run, *CAUGHT) < share * len(trials):
        rig.wrong.append(f"a {run} run catches {count(trials, run, *CAUGHT)} of {len(trials)} {which}, under {100 * share:g} %")


def generated(rig, models, options):
    trials = measure(rig, models, options, 2000)
    require(rig, [t for t in trials if t["conditions"] < 2], "default", 0.999, "faults with at most one condition")
    require(rig, [t for t in trials if t["conditions"] == 2], "default", 0.95, "faults with two conditions")
    require(rig, trials, "thorough", 0.99, "faults")


def family(rig, models, options, name, by_default):
    print(f"The family `{name}`:\n")
    trials = measure(rig, models, options, 300, "--family", name)
    if by_default:
        require(rig, [t for t in trials if t["conditions"] == 0], "default", 0.99, f"faults of `{name}` with no condition")
    require(rig, trials, "thorough", 0.99, f"faults of `{name}`")


def families(rig, models, options):
    for name in ("order", "data", "time", "idle"):
        family(rig, models, options, name, by_default=True)


def after(rig, models, options):
    for name in ("after", "byte-after"):
        family(rig, models, options, name, by_default=False)
