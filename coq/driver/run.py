"""Checking many leaves, on several cores."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from queue import SimpleQueue

from coq.driver.checker import Checker, CheckError, file_digest
from coq.driver.record import Record
from coq.driver.splits import Leaf


@dataclass(frozen=True)
class AcceptedLeaf:
    leaf: Leaf
    proof_bytes: int
    proof: str


class Workers:
    """Hands each task to a checker that is free."""

    def __init__(self, checkers: Sequence[Checker]) -> None:
        self._checkers = checkers
        self._free: SimpleQueue[Checker] = SimpleQueue()
        for checker in checkers:
            self._free.put(checker)
        self._threads = ThreadPoolExecutor(len(checkers))

    def tie_to_formulas(self, record: Record, cases: Sequence[int]) -> None:
        """Put the cases' fingerprints into `record`, unless it speaks of other formulas."""
        for case, found in zip(cases, self._threads.map(self._fingerprint, cases), strict=True):
            recorded = any(name.split("-")[0] == str(case) for name in record.accepted)
            if recorded and record.fingerprints.get(str(case)) != found:
                raise CheckError(
                    f"case {case}: the record is of another formula or other splits, "
                    "so its leaves do not count; start a new record"
                )
            record.fingerprints[str(case)] = found

    def check(self, leaves: Sequence[Leaf]) -> Iterator[AcceptedLeaf]:
        """Yield each leaf once a fresh proof of it is accepted, and raise at any other outcome."""
        for done in as_completed([self._threads.submit(self._check, leaf) for leaf in leaves]):
            yield done.result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for checker in self._checkers:
            checker.interrupt()
        self._threads.shutdown()

    @contextmanager
    def _free_checker(self) -> Iterator[Checker]:
        checker = self._free.get()
        try:
            yield checker
        finally:
            self._free.put(checker)

    def _fingerprint(self, case: int) -> str:
        with self._free_checker() as checker:
            return checker.fingerprint(case)

    def _check(self, leaf: Leaf) -> AcceptedLeaf:
        with self._free_checker() as checker:
            checker.write_formula(leaf)
            checker.find_proof(leaf)
            if not checker.accepts(leaf):
                raise CheckError(f"leaf {leaf.name}: the checker rejects CaDiCaL's proof")
            return AcceptedLeaf(leaf, checker.proof.stat().st_size, file_digest(checker.proof)[:16])
