"""Division under terms, and the memory and time limits of the search, as whole commands.

Each result must pass `efx check`. Times are CPU time.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import efx
from scripts.benchmarks.instance_families import random_instance
from scripts.benchmarks.real_valuations import files, run_allocate


def write_table(path: Path, family: str, n: int, m: int) -> Path:
    rows = random_instance(family, n, m).scaled.tolist()
    lines = [["agent", *(f"g{g}" for g in range(m))], *([f"a{i}", *r] for i, r in enumerate(rows))]
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return path


def write_choices(path: Path) -> Path:
    """250 students list five of 25 projects, of which the k-th is 1/k as popular as the first."""
    random, odds = np.random.default_rng(0), 1 / np.arange(1, 26)
    lines = ["Student," + ",".join(f"Choice {k}" for k in range(1, 6))]
    for student in range(250):
        projects = random.choice(25, 5, replace=False, p=odds / odds.sum())
        lines.append(",".join([f"S{student}", *(f"Project {p}" for p in projects)]))
    path.write_text("\n".join(lines) + "\n")
    return path


def cases(folder: Path, data: Path | None) -> Iterator[tuple[str, Path, str]]:
    for path in files(data, "*.cat") if data else ():
        n, m = efx.read_valuations(path).instance.scaled.shape
        yield f"Reviews, {n}×{m}", path, f"--seats 3 --fill --max-goods {math.ceil(3 * m / n)}"
    students = write_choices(folder / "students.csv")
    yield "250 students", students, "--seats 10 --min-goods 1 --max-goods 1"
    (folder / "groups.toml").write_text(
        "seats = 14\nmin_group = 8\nmin_goods = 1\nmax_goods = 1\n"
        'caps = [{ goods = ["Project 0", "Project 1", "Project 2"], most = 30 }]\n'
    )
    yield "The same in groups, with a cap", students, f"--terms {folder}/groups.toml"
    for family, n, m in (("correlated", 4, 40), ("correlated", 10, 100)):
        table = write_table(folder / "table.csv", family, n, m)
        shares = ",".join(f"a{i}={1 + i % 3}" for i in range(n))
        yield f"Shares, {n}×{m}", table, f"--shares {shares}"
        yield f"Chores, {n}×{m}", table, "--chores"
    yield "No terms, 2×2000", write_table(folder / "wide.csv", "uniform", 2, 2000), ""
    tall = write_table(folder / "tall.csv", "uniform", 10_000, 3)
    yield "A limit of 1 s, 10,000×3", tall, "--time-limit 1"


def under_terms(data: Path | None = None):
    yield "Instance", "Fairness", "Gap", "s", "MB"
    with tempfile.TemporaryDirectory() as name:
        for title, path, flags in cases(Path(name), data):
            printed, seconds, megabytes = run_allocate(path, *flags.split())
            check = [sys.executable, "-m", "efx", "check", path, "-", *flags.split()]
            plan = json.dumps(printed["bundles"]).encode()
            subprocess.run(
                [*check, "--time-limit", "0"], input=plan, capture_output=True, check=True
            )
            gap = "–" if printed["nash_gap"] is None else f"{printed['nash_gap']:.2%}"
            gap = "proved" if printed["proved_best"] else gap
            yield title, printed["fairness"], gap, f"{seconds:.1f}", f"{megabytes:.0f}"
