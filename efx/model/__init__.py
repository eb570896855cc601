"""Instances, limits, terms and allocations, in exact arithmetic."""

from efx.model.allocation import (
    POOL,
    Allocation,
    Bundles,
    Owners,
    as_allocation,
    bundles_of,
    from_bundles,
    owners_of,
)
from efx.model.instance import (
    Instance,
    as_given,
    as_instance,
    members_of,
    shares_of,
    terms_as_given,
    under_terms,
)
from efx.model.limits import Limits
from efx.model.terms import Terms

__all__ = [
    "POOL",
    "Allocation",
    "Bundles",
    "Instance",
    "Limits",
    "Owners",
    "Terms",
    "as_allocation",
    "as_given",
    "as_instance",
    "bundles_of",
    "from_bundles",
    "members_of",
    "owners_of",
    "shares_of",
    "terms_as_given",
    "under_terms",
]
