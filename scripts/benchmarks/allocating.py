"""The allocation methods on random instances.

Every allocation is judged here by efx.fairness, whatever its maker claims. Times and time limits
are in CPU time.
"""

import json
import statistics
import subprocess
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import efx
import efx.clock
from efx.methods import METHODS
from scripts.benchmarks.instance_families import FAMILIES, random_instance
from scripts.benchmarks.measuring import count, cpu_seconds, in_new_process

SEEDS = range(20)
SIZES = [
    (3, 7),
    (4, 40),
    (10, 15),
    (10, 50),
    (30, 45),
    (30, 100),
    (100, 150),
    (100, 300),
    (100, 1000),
]
QUICK_SECONDS = 0.3
PROOF_SECONDS = {(3, 45): 3, (5, 50): 3, (15, 45): 10}
CPSAT_MOST_CONSTRAINTS = 20_000

# Runs under the other interpreter: a table in, the bundles and the seconds out.
FAIRPYX = """
import json, sys, time
from fairpyx import divide
from fairpyx.algorithms.chan_chen_li_wu_maximin_aware import alloc_by_matching
for line in sys.stdin:
    rows = json.loads(line)
    valuations = {f"a{i}": {f"g{g}": v for g, v in enumerate(row)} for i, row in enumerate(rows)}
    began = time.process_time()
    try:
        found = divide(alloc_by_matching, valuations=valuations)
        bundles = [[int(g[1:]) for g in found[agent]] for agent in valuations]
    except Exception:
        bundles = None
    print(json.dumps([bundles, time.process_time() - began]), flush=True)
"""


@dataclass(frozen=True)
class Run:
    """`fair` means complete and exactly EFX. `mean` is the geometric mean of those served."""

    fair: bool
    served: int
    mean: float
    seconds: float


def judge(instance: efx.Instance, bundles: Any, seconds: float) -> Run:
    if bundles is None:
        return Run(False, 0, 0.0, seconds)
    allocation = efx.Allocation(instance, bundles)
    fair = not allocation.unallocated and not efx.efx_violations(instance, allocation)
    welfare = efx.nash_welfare(instance, allocation)
    return Run(fair, welfare.served, welfare.mean, seconds)


def run_ours(instance: efx.Instance, limit: float) -> tuple[Run, float, efx.AllocationResult]:
    """Return the run, the seconds to its first complete allocation, and the result."""
    began, first = time.process_time(), float("inf")

    def note(progress: efx.Progress) -> None:
        nonlocal first
        if progress.allocated == progress.goods:
            first = min(first, time.process_time() - began)

    result = efx.allocate(instance, time_limit=limit, progress=note)
    return judge(instance, result.bundles, time.process_time() - began), first, result


def run_fairpyx(python: Path, instances: list[efx.Instance]) -> list[Run]:
    tables = "".join(json.dumps(instance.scaled.tolist()) + "\n" for instance in instances)
    done = subprocess.run(
        [python, "-c", FAIRPYX], input=tables, stdout=subprocess.PIPE, text=True, check=True
    )
    answers = map(json.loads, done.stdout.splitlines())
    return [
        judge(instance, bundles and dict(enumerate(bundles)), seconds)
        for instance, (bundles, seconds) in zip(instances, answers, strict=True)
    ]


def run_cpsat(instance: efx.Instance, limit: float) -> Run:
    """State the definition of a complete EFX allocation, and take the first solution."""
    from ortools.sat.python import cp_model

    began, rows = time.process_time(), instance.scaled.tolist()
    agents, goods = range(len(rows)), range(len(rows[0]))
    model = cp_model.CpModel()
    holds = [[model.new_bool_var("") for _ in goods] for _ in agents]
    for g in goods:
        model.add_exactly_one(holds[i][g] for i in agents)
    for i, row in enumerate(rows):
        worth = [model.new_int_var(0, sum(row), "") for _ in agents]
        for j in agents:
            model.add(worth[j] == cp_model.LinearExpr.weighted_sum(holds[j], row))
            for g in goods if j != i else ():
                model.add(worth[i] >= worth[j] - row[g]).only_enforce_if(holds[j][g])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, bundles = 1, None
    deadline = time.process_time() + limit
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        while wait([solving], 0.01).not_done:
            if time.process_time() > deadline:
                solver.stop_search()
    if solving.result() in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        bundles = {i: [g for g in goods if solver.value(holds[i][g])] for i in agents}
    return judge(instance, bundles, time.process_time() - began)


def count_limits_in_cpu_time() -> None:
    efx.clock.monotonic = time.process_time
    efx.allocate(random_instance("uniform", 5, 50))  # loads the solvers


def drawn(n: int, m: int) -> list[efx.Instance]:
    return [random_instance(family, n, m, seed) for family in FAMILIES for seed in SEEDS]


def random_goods():
    count_limits_in_cpu_time()
    yield "Size", "Complete and EFX", "Proved best", "Median gap", "Largest gap"
    for n, m in SIZES:
        runs = [run_ours(instance, QUICK_SECONDS) for instance in drawn(n, m)]
        gaps = [float(1 if result.nash_gap is None else result.nash_gap) for *_, result in runs]
        yield (
            f"{n}×{m}",
            count(run.fair and first <= QUICK_SECONDS for run, first, _ in runs),
            count(result.proved_best for *_, result in runs),
            f"{statistics.median(gaps):.2%}",
            f"{max(gaps):.2%}",
        )


def proofs():
    count_limits_in_cpu_time()
    yield "Uniform", "Limit, s", "Proved best", "Median s", "Slowest s"
    for (n, m), limit in PROOF_SECONDS.items():
        runs = [run_ours(random_instance("uniform", n, m, seed), limit) for seed in SEEDS]
        seconds = [run.seconds for run, *_ in runs]
        proved = count(run.fair and result.proved_best for run, _, result in runs)
        yield f"{n}×{m}", limit, proved, f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"


def time_and_memory(method: str, n: int, m: int) -> tuple[float, float]:
    """Memory is what Python and numpy allocate, in a second run, since tracing it takes time."""
    efx.allocate([[1, 1], [2, 1]], "nash")  # loads the libraries
    allocate = partial(efx.allocate, random_instance("heavy-tailed", n, m), method)
    seconds, _ = cpu_seconds(allocate)
    tracemalloc.start()
    allocate()
    return seconds, tracemalloc.get_traced_memory()[1] / 2**20


def tenfold():
    sizes = [(100, 1000), (100, 10_000), (1000, 10_000)]
    yield "Method", *(f"{n}×{m:,}" for n, m in sizes)
    for method in METHODS:
        runs = [in_new_process(time_and_memory, method, n, m) for n, m in sizes]
        yield f"`{method}`", *(f"{seconds:.1f} s, {memory:.0f} MB" for seconds, memory in runs)


def beside_fairpyx(fairpyx: Path):
    """The welfare counts as 0 where a tool serves fewer agents than we do."""
    count_limits_in_cpu_time()
    yield "Size", "Tool", "Complete and EFX", "Median welfare", "Median s"
    for n, m in [(10, 20), (30, 100)]:
        instances = drawn(n, m)
        ours = [run_ours(instance, QUICK_SECONDS)[0] for instance in instances]
        tools = {"efx": ours, "fairpyx": run_fairpyx(fairpyx, instances)}
        if n * n * m <= CPSAT_MOST_CONSTRAINTS:
            tools["CP-SAT"] = [run_cpsat(instance, QUICK_SECONDS) for instance in instances]
        for tool, runs in tools.items():
            pairs = [(run, our) for run, our in zip(runs, ours, strict=True) if run.served]
            welfare = [run.mean / our.mean * (run.served >= our.served) for run, our in pairs]
            yield (
                f"{n}×{m}",
                tool,
                count(run.fair for run in runs),
                f"{statistics.median(welfare):.3f}" if welfare else "–",
                f"{statistics.median(run.seconds for run in runs):.3f}",
            )
