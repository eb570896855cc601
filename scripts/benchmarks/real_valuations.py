"""efx on real valuations, which are sought anywhere under the folder `data`.

Every allocation is judged here by efx.fairness, whatever its maker claims. Times are CPU time.
"""

import itertools
import json
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

import efx
from scripts.benchmarks.measuring import count, run_command

SEEDS = range(20)
HOUSEHOLDS = [(3, 6), (3, 10), (4, 8), (5, 15)]
ALGORITHMS = {"iterated_maximum_matching_adjusted": "Matchings", "round_robin": "Round robin"}

# Runs under the other interpreter: an instance in, the bundles and the seconds out.
FAIRPYX = """
import json, sys, time, fairpyx
for line in sys.stdin:
    name, terms = json.loads(line)
    algorithm = getattr(fairpyx.algorithms, name)
    terms["agent_conflicts"] = {a: set(goods) for a, goods in terms["agent_conflicts"].items()}
    began = time.process_time()
    bundles = fairpyx.divide(algorithm, instance=fairpyx.Instance(**terms))
    print(json.dumps([bundles, time.process_time() - began]), flush=True)
"""

Timed = tuple[efx.Allocation, float]


def files(data: Path, pattern: str) -> list[Path]:
    if found := sorted(data.rglob(pattern)):
        return found
    raise SystemExit(f"{data} holds no file {pattern}")


def run_allocate(path: Path, *flags: str) -> tuple[dict, float, float]:
    """What `efx allocate` prints, its seconds, and its peak memory in MB."""
    printed, *cost = run_command([sys.executable, "-m", "efx", "allocate", path, "--json", *flags])
    return json.loads(printed), *cost


def spliddit(data: Path):
    yield "File", "Complete and EFX", "Proved best", "Whole command, s"
    for path in files(data, "*.instance"):
        printed, seconds, _ = run_allocate(path)
        made = efx.Allocation(efx.read_valuations(path).instance, printed["bundles"])
        fair = not made.unallocated and not efx.efx_violations(made.instance, made)
        yield path.stem, fair, printed["proved_best"], f"{seconds:.2f}"


def cost_of_no_envy(data: Path):
    survey = efx.read_valuations(files(data, "household*.csv")[0]).instance.scaled
    yield "Size", "Envy-free by default", "When preferred", "Impossible", "Median cost", "Largest"
    for n, m in HOUSEHOLDS:
        usual, preferred = [], []
        for seed in SEEDS:
            random = np.random.default_rng(seed)
            values = random.permutation(random.permutation(survey)[:n], axis=1)[:, :m]
            usual.append(efx.allocate(values))
            preferred.append(efx.allocate(values, prefer="envy-free"))
        costs = [
            1 - new.welfare.mean / old.welfare.mean
            for old, new in zip(usual, preferred, strict=True)
            if envious(old.allocation) and not envious(new.allocation)
        ]
        yield (
            f"{n}×{m}",
            *(count(not envious(r.allocation) for r in results) for results in (usual, preferred)),
            count(result.envy_free_exists is False for result in preferred),
            *(f"{pick(costs):.1%}" if costs else "–" for pick in (statistics.median, max)),
        )


def envious(allocation: efx.Allocation) -> int:
    return len({envy.agent for envy in efx.ef_violations(allocation.instance, allocation)})


def samples(whole: efx.Instance, agents: int, seats_cut_by: int = 1) -> Iterator[efx.Instance]:
    """Yield so many of the agents in a random order, each with her limits."""
    limits = whole.limits
    seats = {good: -(-number // seats_cut_by) for good, number in limits.seats.items()}
    for seed in SEEDS:
        rows = np.random.default_rng(seed).permutation(len(whole.agents))[:agents]
        names = [whole.agents[i] for i in rows]
        capacities = {name: most for name, most in limits.capacities.items() if name in names}
        forbidden = [pair for pair in limits.forbidden if pair[0] in names]
        part = efx.Instance.from_scaled(names, whole.goods, whole.scaled[rows], whole.denominator)
        yield part.with_limits(efx.Limits(capacities, seats, forbidden))


def run_ours(instance: efx.Instance) -> Timed:
    began = time.process_time()
    return efx.allocate(instance).allocation, time.process_time() - began


def fairpyx_terms(instance: efx.Instance) -> dict[str, object]:
    agents, goods, limits = instance.agents, instance.goods, instance.limits
    rows = zip(agents, instance.scaled.tolist(), strict=True)
    return {
        "valuations": {a: dict(zip(goods, values, strict=True)) for a, values in rows},
        "agent_capacities": {a: limits.capacities.get(a, len(goods)) for a in agents},
        "item_capacities": {g: limits.seats.get(g, 1) for g in goods},
        "agent_conflicts": {a: [g for g in goods if (a, g) in limits.forbidden] for a in agents},
    }


def run_fairpyx(python: Path, instances: Sequence[efx.Instance]) -> dict[str, list[Timed]]:
    jobs = list(itertools.product(ALGORITHMS, instances))
    lines = "".join(json.dumps([name, fairpyx_terms(instance)]) + "\n" for name, instance in jobs)
    done = subprocess.run(
        [python, "-c", FAIRPYX], input=lines, stdout=subprocess.PIPE, text=True, check=True
    )
    runs = defaultdict(list)
    for (name, instance), line in zip(jobs, done.stdout.splitlines(), strict=True):
        bundles, seconds = json.loads(line)
        runs[ALGORITHMS[name]].append((efx.Allocation(instance, bundles), seconds))
    return runs


def under_limits(data: Path, fairpyx: Path):
    courses = efx.read_valuations(files(data, "ariel*.json")[0], limits=True).instance
    projects = efx.read_valuations(files(data, "00038-00000001.soi")[0]).instance
    yield "Instances", "Tool", "EFX", "Envious agents", "Nash welfare", "Median s"
    for title, instances in {
        # The file has seats for all, and every tool would give everyone her favourites.
        "Courses": [*samples(courses, 20, seats_cut_by=15)],
        "Projects": [*samples(projects.with_limits(max_goods=1), 28)],
    }.items():
        tools = {"efx": [*map(run_ours, instances)], **run_fairpyx(fairpyx, instances)}
        for tool, runs in tools.items():
            made = [allocation for allocation, _ in runs]
            assert not any(efx.limit_violations(x.instance, x) for x in made)
            yield (
                title,
                tool,
                count(not efx.efx_violations(x.instance, x) for x in made),
                f"{statistics.mean(map(envious, made)):.1f}",
                f"{statistics.mean(efx.nash_welfare(x.instance, x).mean for x in made):.1f}",
                f"{statistics.median(seconds for _, seconds in runs):.3f}",
            )
