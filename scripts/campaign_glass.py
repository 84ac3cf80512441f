"""The part of the campaign that runs the camera: single dots, good units, and the other faults of glass and camera."""
import random

from campaign_rig import table

CAMERA = ("--camera", "--analyzer", "none")
SEEDS_FOR_EACH_FAULT = 2
MOST_BENCH_ERRORS = 0.02


def quirks(chance):
    """Options for some of the things that real webcams do. A slow stream is rarer, as its runs take longest."""
    odds = {f"stall:{chance.randrange(4000)}": 1 / 3, "slow": 1 / 8, "flicker": 1 / 2, "limited-range": 1 / 2,
            "cut-frames": 1 / 3}
    return [word for name, share in odds.items() if chance.random() < share for word in ("--bench-fault", "camera-" + name)]


def single_dots(rig, models, chance, count):
    jobs, dots = [], []
    for number in range(count):
        model = models[number % len(models)]
        geometry = model["geometry"]
        dot = [chance.randrange(n) for n in (len(geometry["row_addresses"]), geometry["columns"], 8, 5)]
        kind = chance.choice(["dead", "stuck"])
        dots.append([*dot, kind])
        jobs.append((model, *CAMERA, "--filter", "Glass.AllDots*:Glass.*Checkerboard", "--seed",
                     str(chance.randrange(1 << 31)), "--fault", f"{kind}-dot:{','.join(map(str, dot))}", *quirks(chance)))
    reports = rig.run_all(jobs)
    exact = sum(rig.expect(r["verdict"] == "fail" and r["dots"] == [dot], r) for dot, r in zip(dots, reports))
    table(["Units with one dead or stuck dot", "Failed, with that dot alone named"], [[count, exact]])


def good_units(rig, models, chance, count):
    reports = rig.run_all([(models[number % len(models)], *CAMERA, "--filter", "Glass.*", "--seed",
                            str(chance.randrange(1 << 31)), *quirks(chance)) for number in range(count)])
    errors = [r for r in reports if r["verdict"] == "error"]
    for report in errors:
        rig.expect(len(errors) <= MOST_BENCH_ERRORS * count, report)
    passed = sum(rig.expect(r["verdict"] == "pass" and not r["checks"], r) for r in reports if r not in errors)
    unsure = sum(bool(r["unresolved"]) for r in reports)
    if unsure > count / 100:
        rig.wrong.append(f"{unsure} of {count} good units need the operator, over 1 %")
    table(["Good units", "Passed", "Bench errors", "Left to the operator"], [[count, passed, len(errors), unsure]])


def other_faults(rig, models, chance):
    of_glass = ["open-segment:0,6,2", "shorted-segments:0,6,2", "shorted-segments:1,3,4", "open-common:1,3",
                "shorted-commons:0,3", "dead-driver:0", "dead-driver:1", "weak-dot:1,7,3,2,40", "uneven-contrast",
                "crosstalk", "no-cursor", "no-blink", "display-stays-on", "display-shift-dead"]
    of_camera = ["frozen", "missing", "covered", "dark", "blurred", "glare", "far", "out-of-view", "partly-out-of-view"]
    groups = [("Of the glass", "fail", [("--fault", fault) for fault in of_glass]),
              ("A glass that is wholly dead", "error", [("--fault", "dead-glass")]),
              ("Of the camera", "error", [("--bench-fault", "camera-" + fault) for fault in of_camera])]
    rows = []
    for title, due, faults in groups:
        reports = rig.run_all([(model, *CAMERA, "--filter", "Glass.*", "--seed", str(chance.randrange(1 << 31)), *fault,
                                *quirks(chance))
                               for fault in faults for model in models for _ in range(SEEDS_FOR_EACH_FAULT)])
        unsure = [r for r in reports if due == "fail" and r["verdict"] == "pass" and (r["unresolved"] or r["checks"])]
        right = sum(rig.expect(r["verdict"] == due, r) for r in reports if r not in unsure)
        rows.append([title, len(faults), len(reports), due, right, len(unsure)])
    table(["Faults", "Kinds", "Runs", "Verdict that is due", "Runs that gave it", "Left to the operator"], rows)


def dots(rig, models, options):
    single_dots(rig, models, random.Random(options.seed), options.count or 500)


def glass(rig, models, options):
    good_units(rig, models, random.Random(options.seed + 1), options.count or 500)


def camera(rig, models, options):
    other_faults(rig, models, random.Random(options.seed + 2))
