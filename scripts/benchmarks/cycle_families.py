"""Graphs that are hard for a cycle finder, each as (the part of each vertex, tails, heads)."""

import random
from itertools import pairwise

import numpy as np


def ring_of_layers(layers, width, parts, *, at_random=False, seed=0):
    """Three random edges lead from each vertex to the next layer."""
    rng, count = np.random.default_rng(seed), layers * width
    layer = np.arange(count) // width
    tails = np.repeat(np.arange(count), 3)
    heads = (layer[tails] + 1) % layers * width + rng.integers(width, size=len(tails))
    return rng.integers(parts, size=count) if at_random else layer % parts, tails, heads


def random_edges(count, edges, parts, seed=0):
    """Uniform edges, less those of the 2-cycles."""
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(count, size=(2, edges))
    kept = ~np.isin(tails * count + heads, heads * count + tails)
    return rng.integers(parts, size=count), tails[kept], heads[kept]


def hamiltonian(count, degree=3, seed=0):
    """A layer for each step and a part for each vertex of a random digraph with a planted tour."""
    rng = random.Random(seed)
    tour = rng.sample(range(count), count)
    arcs = []
    for tail, head in zip(tour, tour[1:] + tour[:1], strict=True):
        others = rng.sample(sorted(set(tour) - {tail, head}), degree - 1)
        arcs += [(tail, other) for other in (head, *others)]
    # Listed first, the tour's own arcs would lead a depth-first search straight round it.
    arcs.sort()
    pairs = [(i * count + u, (i + 1) % count * count + v) for i in range(count) for u, v in arcs]
    return np.arange(count * count) % count, *np.array(pairs).T


def random_clauses(variables, clauses, seed=0):
    rng = random.Random(seed)
    return [
        [rng.choice([-x, x]) for x in rng.sample(range(1, variables + 1), 3)]
        for _ in range(clauses)
    ]


def satisfiability(variables, clauses):
    """A ring of forks that has a rainbow cycle exactly if the clauses can be satisfied.

    Each occurrence of a literal is a part. A variable's fork uses up the occurrences that it makes
    false, and a clause's fork needs one of its three.
    """
    occurrences = [literal for clause in clauses for literal in clause]
    forks = [
        [[at for at, literal in enumerate(occurrences) if literal == false] for false in (x, -x)]
        for x in range(1, variables + 1)
    ]
    forks += [[[3 * at + i] for i in range(3)] for at in range(len(clauses))]
    part = [len(occurrences) + joint for joint in range(len(forks))]
    pairs = []
    for joint, branches in enumerate(forks):
        for branch in branches:
            path = [joint, *range(len(part), len(part) + len(branch)), (joint + 1) % len(forks)]
            part += branch
            pairs += pairwise(path)
    return np.array(part), *np.array(pairs).T
