"""For a researcher: try two would-be lemmas on 1,000 witnesses, before trying to prove them."""

from collections import Counter

import rainbow


def out_degrees(graph: rainbow.PartiteDigraph) -> list[int]:
    tails = Counter(tail for tail, _ in graph.edges)
    return [tails[vertex] for part in graph.parts for vertex in part]


LEMMAS = {
    "every vertex has an out-edge": lambda graph: min(out_degrees(graph)) > 0,
    "the out-degrees are not all equal": lambda graph: len(set(out_degrees(graph))) > 1,
}

# Five parts of five have far too many witnesses to list. No two of these are isomorphic.
witnesses = list(rainbow.sample_witnesses([5] * 5, 1000))

for name, holds in LEMMAS.items():
    failures = [graph for graph in witnesses if not holds(graph)]
    print(f"That {name} fails for {len(failures)} of {len(witnesses)} witnesses.")
    if failures:
        rainbow.write_graph(failures[0], "counterexample.json")
    # A sample proves nothing, and it seldom holds a rigid graph. So try the construction too.
    elif not holds(rainbow.generate_graph("cyclic", 5)):
        print("But it fails for the cyclic construction.")
