"""Time the search: d = 4, k = 5, a second worker, the estimates, and other questions.

    python scripts/bench_search.py short [--release DIR] [--sms DIR]...
    python scripts/bench_search.py long
    python scripts/bench_search.py questions

--release is an earlier release's source. Each --sms is a checkout of SAT Modulo Symmetries, built
in DIR/build/src, and is listed under its folder's name. Times are those of whole commands,
start-up included, and memory is summed over all of their processes.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case
from rainbow.search.formulas.problem import Problem
from rainbow.solvers import SOLVERS

R4 = "-d 4 -k 5"
LONGER = [
    "--sizes 2,3,7,8,8",
    "--sizes 3,3,4,5,8 --budget 30000",
    "--sizes 2,4,5,7,8 --budget 20000",
]


def search_command(flags):
    return [sys.executable, "-m", "rainbow", "search", *flags.split()]


def timed(command, expected, **options):
    began = time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True, check=True, **options)
    if expected not in run.stdout:
        raise SystemExit(f"{command} did not print {expected!r}:\n{run.stdout}{run.stderr}")
    return time.perf_counter() - began


def medians(runs, repeats):
    """Each run is flags and the folder to import from. In turns, so a slow spell falls on all."""
    rounds = [
        [timed(search_command(flags), ": none", cwd=folder) for flags, folder in runs]
        for _ in range(repeats)
    ]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def reported(flags):
    """The wall time of a search, and its JSON."""
    began = time.perf_counter()
    run = subprocess.run(search_command(f"{flags} --json"), capture_output=True, check=True)
    return time.perf_counter() - began, json.loads(run.stdout)


def peak_megabytes(flags):
    """In a run of its own, since watching takes a share of a core."""
    run, peak = psutil.Popen(search_command(flags), stdout=subprocess.DEVNULL), 0
    while run.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in [run, *run.children()]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.01)
    return peak / 1e6


def unsplit(cap):
    began = time.perf_counter()
    formula = case_formula(Case(Problem([4] * 5)))
    answer = SOLVERS["cadical"](formula, None, lambda: time.perf_counter() - began > cap)
    return time.perf_counter() - began, answer.status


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
            )
            for degree in range(4, 17)
        )


def short(args):
    one = f"{R4} --workers 1"
    runs = {"rainbow, CaDiCaL": (one, None), "the same, two workers": (f"{R4} --workers 2", None)}
    if args.release:
        runs["the earlier release, CaDiCaL"] = one, args.release
    rows = dict(zip(runs, medians(runs.values(), 41), strict=True))
    (rows["rainbow, CP-SAT"],) = medians([(f"{one} --solver cpsat", None)], 3)
    seconds, status = unsplit(args.cap)
    rows["unsplit formula, CaDiCaL" + ", stopped unfinished" * (status == "unknown")] = seconds
    for checkout in args.sms:
        rows[f"{checkout.name}, its 13 cases"] = sms_seconds(checkout.resolve())
    print("| d = 4, k = 5 on one worker | Seconds | Ratio |\n|---|--:|--:|")
    for name, seconds in rows.items():
        print(f"| {name} | {seconds:.2f} | {seconds / rows['rainbow, CaDiCaL']:.2f} |")
    print(f"\nPeak memory with CaDiCaL: {peak_megabytes(one):.0f} MB.")


def processor_seconds(command, expected):
    """Those of a command and its workers, which a busy machine changes little."""
    before = os.times()
    timed(command, expected)
    after = os.times()
    return after.children_user + after.children_system - sum(before[2:4])


def degree_bounds(file, most):
    """Conditions on d = 4, k = 5: each vertex has a bounded out-degree."""
    vertices = [(i, x) for i in range(5) for x in range(4)]
    where = [
        {"at_most": most, "edges": [(u, v) for v in vertices if v[0] != u[0]]} for u in vertices
    ]
    file.write_text(json.dumps({"where": where}))
    return f"--conditions {file}"


def questions(_args):
    print("| Question | Answer | Processor seconds |\n|---|---|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        found = [f"-d {d} -k {d}" for d in range(2, 9)] + ["--sizes 5,6,6,6,7,7"]
        rows = [(f"`{flags}`", flags, "found") for flags in found]
        rows += [
            (f"`{R4}`", R4, "none"),
            (
                "the same, every out-degree at most 6",
                f"{R4} {degree_bounds(Path(scratch, 'all'), 6)}",
                "none",
            ),
        ]
        for name, flags, answer in rows:
            # The median leaves out a first run that compiles.
            command = search_command(f"{flags} --workers 1")
            seconds = statistics.median(processor_seconds(command, f": {answer}") for _ in range(5))
            print(f"| {name} | {answer} | {seconds:.2f} |", flush=True)


def long(args):
    print("| Problem | Cases | Sampled | Estimate, core-s | Truth | One worker, s | Two | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for flags in args.problem or LONGER:
        _, sample = reported(f"{flags} --workers 2 --estimate")
        (one, whole), (two, _) = (reported(f"{flags} --workers {n}") for n in (1, 2))
        guess, low, high = (3600 * h for h in (sample["core_hours"], *sample["core_hours_range"]))
        print(
            f"| `{flags}` | {whole['cases_done']:,} | {sample['cases_done']} "
            f"| {guess:.0f} ({low:.0f} to {high:.0f}) | {whole['seconds']:.0f} "
            f"| {one:.0f} | {two:.0f} | {one / two:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=["short", "long", "questions"])
    parser.add_argument("--release", type=Path, metavar="DIR")
    parser.add_argument("--sms", type=Path, metavar="DIR", action="append", default=[])
    parser.add_argument("--cap", type=float, default=40, help="seconds for the unsplit formula")
    parser.add_argument("--problem", action="append", help="flags to use in place of the usual")
    args = parser.parse_args()
    {"short": short, "long": long, "questions": questions}[args.table](args)
