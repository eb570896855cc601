"""For a researcher: the fewest vertices of a covered graph with no short rainbow cycle.

Usage: python examples/avoid_short_cycles.py
"""

from itertools import combinations_with_replacement

import rainbow

LENGTH = 3


def smallest(k):
    """A graph with k parts and no rainbow cycle up to LENGTH. All smaller ones are refuted."""
    # A part of one vertex lies on a 2-cycle, and k parts of LENGTH vertices always do.
    shapes = combinations_with_replacement(range(2, k * LENGTH), k)
    for sizes in sorted(shapes, key=sum):
        result = rainbow.find_witness(sizes, length_bound=LENGTH, workers=1)
        if result.status == "found":
            return result.graph
    raise AssertionError("the cyclic construction is among the shapes")


def main() -> None:
    for k in (3, 4):
        graph = smallest(k)
        cycle = rainbow.shortest_cycle(graph)
        rest = "no rainbow cycle at all" if cycle is None else f"a shortest cycle of {len(cycle)}"
        print(f"{k} parts need {sum(graph.sizes)} vertices: sizes {graph.sizes}, with {rest}.")


if __name__ == "__main__":
    main()
