"""Measure division under terms, and the memory and time limits of the search, as whole commands.

    python scripts/bench_terms.py --preflib FOLDER

FOLDER holds PrefLib's .cat files. Each result is judged by `efx check`. Times are CPU time.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from bench_efx import heading, row, run_command
from instance_families import random_instance

import efx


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


def cases(folder: Path, preflib: Path | None) -> Iterator[tuple[str, Path, str]]:
    for path in sorted(preflib.glob("*.cat")) if preflib else ():
        n, m = efx.read_valuations(path).instance.scaled.shape
        yield f"{path.stem}, {n}×{m}", path, f"--seats 3 --fill --max-goods {math.ceil(3 * m / n)}"
    students = write_choices(folder / "students.csv")
    yield "250 students", students, "--seats 10 --min-goods 1 --max-goods 1"
    (folder / "groups.toml").write_text(
        "seats = 14\nmin_group = 8\nmin_goods = 1\nmax_goods = 1\n"
        'caps = [{ goods = ["Project 0", "Project 1", "Project 2"], most = 30 }]\n'
    )
    yield "250 students, groups of 8 to 14, a cap", students, f"--terms {folder}/groups.toml"
    for family, n, m in (("correlated", 4, 40), ("correlated", 10, 100), ("identical", 10, 100)):
        table = write_table(folder / "table.csv", family, n, m)
        shares = ",".join(f"a{i}={1 + i % 3}" for i in range(n))
        yield f"{family} {n}×{m}, shares of 1, 2 and 3", table, f"--shares {shares}"
        yield f"{family} {n}×{m}", table, "--chores"
    wide = write_table(folder / "wide.csv", "uniform", 2, 2000)
    yield "uniform 2×2000", wide, ""
    yield "uniform 2×2000", wide, "--max-goods 800"
    yield (
        "uniform 10000×3",
        write_table(folder / "tall.csv", "uniform", 10_000, 3),
        "--time-limit 1",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preflib", type=Path, help="a folder with .cat files")
    preflib = parser.parse_args().preflib
    columns = ("Instance", "Flags", "Fairness", "Passes the check", "Empty seats", "Empty hands")
    heading("Under terms", *columns, "Gap", "Whole command (s)", "MB")
    with tempfile.TemporaryDirectory() as name:
        for title, path, flags in cases(Path(name), preflib):
            printed, seconds, megabytes = run_command(path, *flags.split())
            check = [sys.executable, "-m", "efx", "check", str(path), "-", *flags.split()]
            plan = json.dumps(printed["bundles"]).encode()
            checked = subprocess.run([*check, "--time-limit", "0"], input=plan, capture_output=True)
            gap = "–" if printed["nash_gap"] is None else f"{printed['nash_gap']:.2%}"
            row(
                title,
                f"`{flags}`" if flags and not flags.startswith(("--terms", "--shares")) else "",
                printed["fairness"],
                checked.returncode == 0,
                sum(vacancy["empty"] for vacancy in printed["empty_seats"]),
                sum(not goods for goods in printed["bundles"].values()),
                "proved" if printed["proved_best"] else gap,
                f"{seconds:.1f}",
                f"{megabytes:.0f}",
            )


if __name__ == "__main__":
    main()
