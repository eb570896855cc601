"""For a researcher: add a part to a witness, keeping all its edges, with as few vertices as can be.

Usage: python examples/extend_a_witness.py
"""

import rainbow

LARGEST = 5


def extended(witness):
    """The witness with one more part of the least size, or None if that is over LARGEST."""
    for size in range(1, LARGEST + 1):
        result = rainbow.find_witness([*witness.sizes, size], containing=witness, workers=1)
        if result.status == "found":
            return result.graph
    return None


def main() -> None:
    for d, k in [(4, 2), (4, 3), (4, 4)]:
        witness = rainbow.generate_graph("cyclic", d, k)
        larger = extended(witness)
        start = f"The cyclic witness with {k} parts of {d}"
        if larger is None:
            print(f"{start} takes no further part of up to {LARGEST}.")
        else:
            kept = set(witness.edges) <= set(larger.edges)
            print(f"{start} grows to sizes {larger.sizes}. Its edges are kept: {kept}.")


if __name__ == "__main__":
    main()
