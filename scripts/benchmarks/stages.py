"""Show what each stage of the default search is needed for, by leaving it out.

The stages that are not listed here each have a test in tests/efx/search that needs them.
"""

from typing import Any
from unittest.mock import patch

import efx
from scripts.benchmarks.instance_families import random_instance


def skip(*_: Any, **__: Any) -> None:
    return None


# A stage, what stands in for it, and an instance with its options.
STAGES: dict[str, tuple[str, Any, tuple[str, int, int], dict[str, Any]]] = {
    "Swaps": ("rounds.search_by_swaps", skip, ("uniform", 100, 150), {}),
    "Moves": ("rounds.improve", lambda _, x, *__: x, ("heavy-tailed", 45, 100), {"payments": True}),
    "Market, cut to limits": ("rounds.offer_market", skip, ("uniform", 10, 500), {"max_goods": 60}),
    "Filling under limits": ("rounds.search_limited", skip, ("uniform", 40, 130), {"max_goods": 3}),
    "By bundles": ("rounds.search_bundles", skip, ("uniform", 15, 45), {}),
}


def outcome(instance: efx.Instance, options: dict[str, Any]) -> str:
    result = efx.allocate(instance, **options)
    left = f", {len(result.unallocated)} left over" * (not result.complete)
    return f"{result.fairness}, {result.welfare.mean:,.1f}{', proved' * result.proved_best}{left}"


def without_each():
    yield "Stage", "Instance", "With it", "Without it"
    for name, (target, stand_in, (family, n, m), options) in STAGES.items():
        instance = random_instance(family, n, m)
        whole = outcome(instance, options)
        with patch(f"efx.search.{target}", stand_in):
            without = outcome(instance, options)
        flags = "".join(f", `{key}={value!r}`" for key, value in options.items())
        yield name, f"{family} {n}×{m}{flags}", whole, without
