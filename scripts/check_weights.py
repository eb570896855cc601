"""Check a stored weight certificate, which proves that no witness has k parts of d vertices.

    python scripts/check_weights.py weights.json

The certificate gives an integer w(D, b) to each acyclic digraph D on k − 1 vertices with a root b.
An acyclic digraph T on k vertices scores Σ w(T − a, b)·(d·[a → b] − 1), over all pairs a ≠ b. Let T
be induced by a random vertex of each part of a witness. Given T − a, the edge a → b has probability
1/d, so the mean score is 0. If every score is positive, there is no witness.

Every acyclic digraph can be numbered so that its edges rise. It is coded as an integer with one
bit for each pair u < v, in lexicographic order from the lowest bit. The file is JSON with
"format": "rainbow-weights", "version": 1, "d", "k" and "weights", which lists the rooted
isomorphism classes in the order of their least (code, root).
"""

import json
import sys
from collections.abc import Iterator
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


def bits(n: int) -> dict[tuple[int, int], int]:
    """The bit that stands for each edge u → v."""
    return {edge: bit for bit, edge in enumerate(combinations(range(n), 2))}


def rooted_classes(n: int) -> Integers:
    """Entry [code, b] numbers the isomorphism class of that digraph with b as its root.

    The classes are numbered in the order of their least (code, b).
    """
    bit_of = bits(n)
    every_code = np.arange(1 << len(bit_of))
    least = every_code[:, None] * n + np.arange(n)
    for name in permutations(range(n)):
        falling = sum(1 << bit for (u, v), bit in bit_of.items() if name[u] > name[v])
        codes = every_code[every_code & falling == 0]
        renamed = np.zeros_like(codes)
        for (u, v), bit in bit_of.items():
            if name[u] < name[v]:
                renamed |= (codes >> bit & 1) << bit_of[name[u], name[v]]
        least[codes] = np.minimum(least[codes], renamed[:, None] * n + np.array(name))
    return np.unique(least, return_inverse=True)[1].reshape(least.shape)


def terms(k: int, codes: Integers) -> Iterator[tuple[Integers, Integers]]:
    """For each a ≠ b: the class of T − a rooted at b, and whether a → b, for every T in codes."""
    bit_of, classes = bits(k), rooted_classes(k - 1)
    for a in range(k):
        others = [v for v in range(k) if v != a]
        rest = np.zeros_like(codes)
        for (u, v), bit in bits(k - 1).items():
            rest |= (codes >> bit_of[others[u], others[v]] & 1) << bit
        for root, b in enumerate(others):
            yield classes[rest, root], codes >> bit_of[a, b] & 1 if a < b else np.zeros_like(codes)


def scores(d: int, k: int, weights: Integers) -> Integers:
    """Φ(T) = Σ w(T − a, b)·(d·[a → b] − 1), for every code T on k vertices."""
    codes = np.arange(1 << len(bits(k)))
    total = np.zeros_like(codes)
    for rooted_class, is_edge in terms(k, codes):
        total += weights[rooted_class] * (d * is_edge - 1)
    return total


def read_certificate(path: Path) -> tuple[int, int, Integers]:
    document = json.loads(path.read_text(encoding="utf-8"))
    if (document["format"], document["version"]) != ("rainbow-weights", 1):
        raise ValueError("its format is not rainbow-weights, version 1")
    d, k, weights = document["d"], document["k"], document["weights"]
    # Within these limits no score can overflow 64 bits.
    if not all(type(number) is int and abs(number) <= 10**6 for number in (d, k, *weights)):
        raise ValueError("every number must be an integer of size at most a million")
    if d < 1 or not 2 <= k <= 7:
        raise ValueError("d must be positive, and k from 2 to 7")
    if len(weights) != (count := rooted_classes(k - 1).max() + 1):
        raise ValueError(f"it has {len(weights)} weights for {count} classes")
    return d, k, np.array(weights, dtype=np.int64)


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        return 2
    try:
        d, k, weights = read_certificate(Path(arguments[0]))
    except (OSError, ValueError, KeyError, TypeError) as error:
        print(f"{arguments[0]} is not a weight certificate: {error}", file=sys.stderr)
        return 2
    every_score = scores(d, k, weights)
    if (failures := np.count_nonzero(every_score <= 0)) > 0:
        print(f"Not a proof: {failures} of {len(every_score)} scores are not positive.")
        return 1
    print(f"All {len(every_score)} scores are positive, so R({d}) <= {k - 1}.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
