"""The fewest rainbow cycles that a covered graph of given sizes can have."""

from rainbow.explore.fewest.folder import FewestCycles
from rainbow.explore.fewest.search import find_fewest_cycles
from rainbow.explore.fewest.verify import FewestVerification, verify_fewest_cycles

__all__ = ["FewestCycles", "FewestVerification", "find_fewest_cycles", "verify_fewest_cycles"]
