"""For a researcher: the zero-sum number of a small group.

It is the least k such that, however the arcs of the complete digraph on k vertices are labelled in
the group, the labels around some cycle multiply to the identity.

Usage: python examples/zero_sum_number.py
"""

import rainbow

GROUPS = [
    ("Z5, by name", 5, "Z5"),
    ("The Klein group, by its table", 4, [[a ^ b for b in range(4)] for a in range(4)]),
    ("S3, by a rotation and a swap", 6, [[1, 2, 0], [1, 0, 2]]),
]


def zero_sum_number(order, group):
    """The number, and labels on one vertex fewer with no such cycle."""
    k, labels = 1, None
    while (result := rainbow.find_witness([order] * k, group=group)).status == "found":
        k, labels = k + 1, result.labels
    return k, labels


def main() -> None:
    for name, order, group in GROUPS:
        number, labels = zero_sum_number(order, group)
        print(f"{name}: {number}. On {len(labels)} vertices, label 1 -> 0 with {labels[1][0]}.")


if __name__ == "__main__":
    main()
