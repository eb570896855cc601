"""The search for the least fans: one kind after another, and one vertex more at a time."""

import hashlib
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from rainbow.clock import Deadline
from rainbow.errors import InputError
from rainbow.fans.cases import FanCase, FanKind, Floors
from rainbow.fans.folder import FanFolder
from rainbow.fans.graphs import fan_fault, fan_from_moves
from rainbow.fans.hub_encoding import encode
from rainbow.fans.results import MOST_PARTS, FanBound, FanOutcome, bound_from, floors_from, kind_of
from rainbow.files import StrPath
from rainbow.lock import claim
from rainbow.solvers import cadical
from rainbow.vertices import whole_number


def search_fans(
    parts: int,
    *,
    hubs: int = 0,
    permutation: bool = False,
    up_to: int | None = None,
    out: StrPath | None = None,
    time_limit: float | None = None,
    progress: Callable[[tuple[int, ...]], None] | None = None,
) -> tuple[FanBound, ...]:
    """Bounds on h(1), ..., h(`parts`), the fewest vertices of a fan with no rainbow cycle.

    Each value is settled before the next is begun, by one SAT formula for each vector of part
    sizes. On one core, four parts take a second and five about a minute.
    See docs/mathematics/fans.md.

    Args:
        parts: The last M to search, from 1 to 7.
        hubs: Also bound f(M, T), the fewest plain vertices of a fan with at most T hubs, for each
            T < M up to this number. The bounds come in the order of (M, T).
        permutation: Search only the injective fans, which are those of the permutation variant.
        up_to: On the last M, search only the last value, and only up to this many vertices. If
            that reaches the value, all the sizes of its least fans are decided.
        out: A folder that keeps a DRAT proof of each case, for `verify_fans`. A later run goes on
            from it.
        time_limit: Seconds after which to return the bounds so far, which may be fewer than
            were asked for.
        progress: Called with the part sizes of each case as it begins.

    Raises:
        InputError: A number is out of range, or `out` is in use or holds something else.

    Examples:
        >>> [str(bound) for bound in search_fans(3)]
        ['h(1) = 1', 'h(2) = 3', 'h(3) = 7']
        >>> print(search_fans(3, hubs=1)[-1])
        f(3, 1) = 5
    """
    deadline = Deadline(time_limit)
    kinds = kinds_asked(parts, hubs, permutation, up_to)
    with ExitStack() as stack:
        folder = None if out is None else FanFolder(Path(out))
        outcomes: dict[FanCase, FanOutcome] = {}
        if folder is not None:
            stack.enter_context(claim(folder.path))
            outcomes = folder.begin()
        settled: list[FanBound] = []
        while True:
            kind, floors = kinds[len(settled)], floors_from(settled)
            bound = bound_from(kind, floors, outcomes)
            if is_finished(bound, kinds[-1], up_to):
                return (*settled, bound)
            if kind != kinds[-1] and bound.lower == bound.upper:
                settled.append(bound)
                continue
            if not bound.undecided:
                raise InputError(f"{out} refutes sizes that have a fan, so it is damaged")
            case = FanCase(bound.undecided[0], kind.hubs, kind.permutation)
            if progress is not None:
                progress(case.sizes)
            outcome = _solve(case, floors, folder, deadline)
            if outcome is None:
                return (*settled, bound)
            outcomes[case] = outcome
            if folder is not None:
                folder.store(outcomes)


def kinds_asked(parts: int, hubs: int, permutation: bool, up_to: int | None) -> list[FanKind]:
    """What a search with these arguments bounds, in order."""
    if (parts := whole_number(parts, "the number of parts", 1)) > MOST_PARTS:
        raise InputError(f"the search for fans takes at most {MOST_PARTS} parts, not {parts}")
    if (hubs := whole_number(hubs, "the number of hubs", 0)) >= parts:
        raise InputError(
            f"give fewer hubs than parts: with {hubs} hubs, a fan on {parts} needs no other vertex"
        )
    if up_to is not None:
        whole_number(up_to, "up_to", 1)
    last = FanKind(parts, hubs, bool(permutation))
    beside = [last._replace(hubs=fewer) for fewer in range(hubs)] if up_to is None else []
    return [*last.rests_on(), *beside, last]


def is_finished(bound: FanBound, last: FanKind, up_to: int | None) -> bool:
    """Whether `bound` answers the last question of a search."""
    if kind_of(bound) != last:
        return False
    if up_to is None:
        return bound.lower == bound.upper
    return bound.lower > up_to or not bound.undecided


def _solve(
    case: FanCase, floors: Floors, folder: FanFolder | None, deadline: Deadline
) -> FanOutcome | None:
    """Decide one case and keep its proof, unless the time runs out."""
    began = time.process_time()
    encoding = encode(case, floors)
    answer = cadical.solve(
        encoding.formula, None, lambda: not deadline.remaining(), proof=folder is not None
    )
    if answer.status == "unknown":
        return None
    fan = digest = None
    if answer.status == "found":
        fan = fan_from_moves(case.sizes, case.hubs, encoding.moves(answer.true_variables))
        if fault := fan_fault(fan, case.kind):
            raise RuntimeError(f"the solver's answer for the case {case} is no fan: {fault}")
    elif folder is not None and answer.proof is not None:
        folder.store_proof(case, encoding.formula.dimacs(), answer.proof)
        digest = hashlib.sha256(answer.proof.encode()).hexdigest()
    return FanOutcome(fan, digest, answer.conflicts, round(time.process_time() - began, 2))
