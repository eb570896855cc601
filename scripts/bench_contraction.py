"""Time the contraction finder beside the exact one, at the least k where contraction is certain.

The graphs are `hard`: every rainbow cycle has more than d vertices. Times are CPU time.
"""

import argparse
from functools import partial

from bench_cycles import timed

import rainbow


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=20, help="seconds for each run")
    cap = parser.parse_args().cap
    print("| d | k | Edges | `contraction` | `exact` | `exact` ÷ `contraction` |")
    print("|--:|--:|--:|--:|--:|--:|")
    for d in (5, 10, 20, 40, 80, 160):
        k = (30 * d - 7) // 19 + 1
        graph = rainbow.generate_graph("hard", d, k)
        ours, _ = timed(partial(rainbow.find_cycle, graph, method="contraction"), 600)
        exact, _ = timed(partial(rainbow.find_cycle, graph, method="exact"), cap)
        over, exact = ("> ", cap) if exact is None else ("", exact)
        print(
            f"| {d} | {k} | {k * (k - 1) * d:,} | {1000 * ours:,.1f} ms "
            f"| {over}{1000 * exact:,.1f} ms | {over}{exact / ours:.2g} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
