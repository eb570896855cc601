"""How soon annealing finds a witness with k = d, from ten random starts."""

from functools import partial
from statistics import median_low

from rainbow import anneal_witness
from scripts.benchmarks.measuring import (
    count,
    cpu_seconds,
)


def witnesses():
    anneal_witness([2, 2])  # compiles
    yield "d = k", "Found", "Median s", "Permutations: found", "Median s"
    for d in (6, 7, 8):
        cells = [d]
        for permutation in (False, True):
            anneal = partial(anneal_witness, [d] * d, permutation=permutation, steps=500_000)
            runs = [cpu_seconds(partial(anneal, seed=seed)) for seed in range(10)]
            cells.append(count(result.status == "found" for _, result in runs))
            cells.append(f"{median_low(seconds for seconds, _ in runs):.2f}")
        yield cells
