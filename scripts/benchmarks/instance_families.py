"""Seeded families of random instances, for tests and benchmarks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from efx import InputError, Instance


def _uniform(random: Generator, n: int, m: int) -> NDArray[Any]:
    return random.integers(1, 1001, (n, m))


def _correlated(random: Generator, n: int, m: int) -> NDArray[Any]:
    return random.integers(1, 1001, m) + random.integers(0, 101, (n, m))


def _sparse(random: Generator, n: int, m: int) -> NDArray[Any]:
    return np.where(random.random((n, m)) < 0.2, _uniform(random, n, m), 0)


def _heavy_tailed(random: Generator, n: int, m: int) -> NDArray[Any]:
    return np.ceil(random.lognormal(4, 1.5, m) * random.lognormal(0, 0.3, (n, m)))


def _binary(random: Generator, n: int, m: int) -> NDArray[Any]:
    return random.random((n, m)) < 0.3


def _identical(random: Generator, n: int, m: int) -> NDArray[Any]:
    return np.tile(random.integers(1, 1001, m), (n, 1))


FAMILIES: dict[str, Callable[[Generator, int, int], NDArray[Any]]] = {
    "uniform": _uniform,
    "correlated": _correlated,
    "sparse": _sparse,
    "heavy-tailed": _heavy_tailed,
    "binary": _binary,
    "identical": _identical,
}


def random_instance(family: str, agents: int, goods: int, seed: int = 0) -> Instance:
    """Draw an instance with integer values.

    - `uniform`: each value is drawn from 1…1000.
    - `correlated`: a good has a base value in 1…1000, to which each agent adds 0…100.
    - `sparse`: as `uniform`, but each value is 0 with probability 0.8.
    - `heavy-tailed`: a good has a base value exp(N(4, 1.5²)), which each agent multiplies by her
      own exp(N(0, 0.3²)), rounded up.
    - `binary`: each value is 1 with probability 0.3, and otherwise 0.
    - `identical`: all agents share one row of `uniform`.

    >>> random_instance("heavy-tailed", 3, 7)
    <Instance of 3 agents and 7 goods>
    """
    if family not in FAMILIES:
        raise InputError(f"unknown family {family!r}; choose from {', '.join(FAMILIES)}")
    if agents < 1 or goods < 0 or seed < 0:
        raise InputError("an instance needs an agent, and goods and seed cannot be negative")
    values = FAMILIES[family](np.random.default_rng(seed), agents, goods)
    return Instance.from_scaled(range(agents), range(goods), values.astype(np.int64, copy=False))
