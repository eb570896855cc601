"""Fair division of indivisible goods, envy-free up to any good (EFX).

>>> result = allocate({"Ann": {"piano": 9, "car": 4}, "Bo": {"piano": 5, "car": 6}})
>>> result.bundles
{'Ann': ['piano'], 'Bo': ['car']}
"""

from efx.charity.champion_graph import group_champion_graph
from efx.errors import ConflictError, EfxError, InputError, UndecidedError
from efx.fairness import (
    NashWelfare,
    Violation,
    best_epsilon,
    ef1_violations,
    ef_violations,
    efx_violations,
    nash_welfare,
    weak_efx_violations,
)
from efx.formats.allocations import read_allocation, render_allocation, write_allocation
from efx.formats.remarks import Answer, Doubt
from efx.formats.templates import template
from efx.formats.terms_file import read_terms
from efx.methods import allocate, assess
from efx.model import Allocation, Instance, Limits, Terms
from efx.report.page import render_report
from efx.result import AllocationResult, Progress, Standing, Step, Verdicts, Waste
from efx.sheets.reading import Reading, read_valuations
from efx.sheets.sheet import Role, Sheet, read_sheet
from efx.term_checks import limit_violations
from rainbow import __version__ as __version__

__all__ = [
    "Allocation",
    "AllocationResult",
    "Answer",
    "ConflictError",
    "Doubt",
    "EfxError",
    "InputError",
    "Instance",
    "Limits",
    "NashWelfare",
    "Progress",
    "Reading",
    "Role",
    "Sheet",
    "Standing",
    "Step",
    "Terms",
    "UndecidedError",
    "Verdicts",
    "Violation",
    "Waste",
    "allocate",
    "assess",
    "best_epsilon",
    "ef1_violations",
    "ef_violations",
    "efx_violations",
    "group_champion_graph",
    "limit_violations",
    "nash_welfare",
    "read_allocation",
    "read_sheet",
    "read_terms",
    "read_valuations",
    "render_allocation",
    "render_report",
    "template",
    "weak_efx_violations",
    "write_allocation",
]
