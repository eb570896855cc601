"""The exact search, as whole commands with their start-up."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

import rainbow
from scripts.benchmarks.measuring import ratio, run_command

R4 = "-d 4 -k 5"
LONGER = [
    "--sizes 2,3,7,8,8",
    "--sizes 3,3,4,5,8 --budget 30000",
    "--sizes 2,4,5,7,8 --budget 20000",
]
RESULTS = [
    ("Rp(6)", "rainbow classify -d 6 -k 7 --permutation", ": 0 classes"),
    ("Rp(7)", "rainbow classify -d 7 -k 8 --permutation", ": 0 classes"),
    ("h(5)", "rainbow fans 5", "h(5) = 19"),
    ("The table of f", "rainbow fans 5 --hubs 4", "f(5, 4) = 5"),
    ("R(7) ≤ 8", "python scripts/check_seven.py", '"status": "none"'),
]


def search_command(flags):
    return [sys.executable, "-m", "rainbow", "search", *flags.split()]


def timed(command, expected, **options):
    """The wall time of a command, and what it prints."""
    began = time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True, check=True, **options)
    if expected not in run.stdout:
        raise SystemExit(f"{command} did not print {expected!r}:\n{run.stdout}{run.stderr}")
    return time.perf_counter() - began, run.stdout


def medians(runs, repeats):
    """Of wall times. The flags take turns, so that a slow spell falls on all."""
    rounds = [[timed(search_command(flags), ": none")[0] for flags in runs] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def reported(flags):
    """The wall time of a search, and its JSON."""
    seconds, printed = timed(search_command(f"{flags} --json"), "{")
    return seconds, json.loads(printed)


def megabytes_with_workers(flags):
    """The peak. In a run of its own, since watching takes a share of a core."""
    run, peak = (
        psutil.Popen(search_command(flags), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        0,
    )
    while run.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in [run, *run.children()]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.01)
    return peak / 1e6


def sms_seconds(checkout):
    """Its 13 cases, one for each largest degree."""
    search_path = f"{checkout / 'build' / 'src'}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": search_path, "PYTHONPATH": str(checkout)}
    command = [sys.executable, checkout / "encodings" / "efx.py", "--directed"]
    command += ["--vertices", "20", "--partition-size", "4", "--fix-first-vertex", "--all-graphs"]
    with tempfile.TemporaryDirectory() as scratch:
        return sum(
            timed(
                [*command, "--delta-high-directed", str(degree)],
                "Number of solutions: 0",
                cwd=scratch,
                env=environment,
            )[0]
            for degree in range(4, 17)
        )


def refutation(sms=None):
    one, two = f"{R4} --workers 1", f"{R4} --workers 2"
    rows = dict(zip(["CaDiCaL", "CaDiCaL, two workers"], medians([one, two], 41), strict=True))
    [rows["CP-SAT"]] = medians([f"{one} --solver cpsat"], 3)
    if sms:
        rows["SAT Modulo Symmetries"] = sms_seconds(sms)
    yield "Refuting d = 4, k = 5", "Wall s", "Ratio", "MB"
    for name, seconds in rows.items():
        memory = f"{megabytes_with_workers(one):.0f}" if name == "CaDiCaL" else ""
        yield name, f"{seconds:.2f}", ratio(seconds / rows["CaDiCaL"]), memory


def degree_bounds(file, most):
    """Conditions on d = 4, k = 5: each vertex has a bounded out-degree."""
    vertices = [(i, x) for i in range(5) for x in range(4)]
    where = [
        {"at_most": most, "edges": [(u, v) for v in vertices if v[0] != u[0]]} for u in vertices
    ]
    file.write_text(json.dumps({"where": where}))
    return f"--conditions {file}"


def witnesses():
    yield "Question", "Answer", "CPU s"
    with tempfile.TemporaryDirectory() as scratch:
        bounded = f"{R4} {degree_bounds(Path(scratch, 'degrees.json'), 6)}"
        for name, flags, answer in [
            ("d = k = 8, by the construction", "-d 8 -k 8", "found"),
            ("Sizes 5,6,6,6,7,7, by annealing", "--sizes 5,6,6,6,7,7", "found"),
            ("d = 4, k = 5, out-degrees up to 6", bounded, "none"),
        ]:
            # The median leaves out a first run that compiles.
            runs = [run_command(search_command(f"{flags} --workers 1")) for _ in range(5)]
            assert all(f": {answer}" in printed for printed, _, _ in runs)
            yield name, answer, f"{statistics.median(seconds for _, seconds, _ in runs):.2f}"


def results():
    """What it costs to compute each of the shorter results again."""
    yield "Result", "Command", "CPU s"
    rainbow.classify_witnesses([5] * 6, permutation=True)  # compiles
    for name, line, expected in RESULTS:
        program, *words = line.split()
        module = ["-m", program] * (program == "rainbow")
        printed, seconds, _ = run_command([sys.executable, *module, *words])
        assert expected in printed, printed
        yield name, f"`{line}`", f"{seconds:.0f}"


def estimates():
    yield "Flags", "Cases", "Estimate, core-s", "Truth", "Speed-up of two workers"
    for flags in LONGER:
        _, sample = reported(f"{flags} --workers 2 --estimate")
        (one, whole), (two, _) = (reported(f"{flags} --workers {n}") for n in (1, 2))
        guess, low, high = (3600 * h for h in (sample["core_hours"], *sample["core_hours_range"]))
        estimate, truth = f"{guess:.0f} ({low:.0f}–{high:.0f})", f"{whole['seconds']:.0f}"
        yield f"`{flags}`", f"{whole['cases_done']:,}", estimate, truth, f"{one / two:.2f}"
