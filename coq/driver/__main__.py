"""The command behind scripts/check_coq."""

import argparse
import os
import random
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from datetime import timedelta
from pathlib import Path

from filelock import FileLock

from coq.driver.build import SOURCES, Build, verdict
from coq.driver.checker import CACHE, Checker, CheckError
from coq.driver.record import Record, hold
from coq.driver.replay import solver_proofs
from coq.driver.run import Workers
from coq.driver.splits import Leaf, Splits
from rainbow.errors import InputError

D = 5
BUILD_FOLDER = CACHE / "build"
SEARCH = SOURCES.parent / "data" / "searches" / "d5-k6.json"
OUR_RECORD = SEARCH.with_name("d5-k6-coq.json")
_GENERATED = "search/SolverProofs.v"


def positive(text: str) -> int:
    if (number := int(text)) < 1:
        raise ValueError(text)
    return number


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/check_coq",
        description="Check the Coq proofs. With --leaf, --sample or --all, put leaves of the "
        "search for six parts of five through the extracted checker instead.",
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--leaf", nargs="+", metavar="NAME", help="these leaves, such as 42-3")
    which.add_argument("--sample", type=positive, metavar="N", help="N leaves, drawn at random")
    which.add_argument("--all", action="store_true", help="every leaf that the record lacks")
    parser.add_argument("--seed", type=int, help="of the sample (default: a new one)")
    parser.add_argument("--record", type=Path, metavar="FILE", help="add accepted leaves to FILE")
    parser.add_argument(
        "--jobs", type=positive, default=os.cpu_count() or 1, help="cores to use (default: all)"
    )
    options = parser.parse_args(arguments)
    if options.all and not options.record:
        parser.error("--all takes hours, so give it a --record FILE to go on from")
    if options.record and not (options.leaf or options.sample or options.all):
        parser.error("--record needs --leaf, --sample or --all")
    return options


def check_statements(build: Build, source: str, *generated: str) -> None:
    build.compile(source, *generated)
    for theorem, assumptions in build.assumptions(source).items():
        print(verdict(theorem, assumptions, source.startswith("search/")), flush=True)


def choose(options: argparse.Namespace, leaves: list[Leaf], record: Record) -> list[Leaf]:
    if options.all:
        return [leaf for leaf in leaves if leaf.name not in record.accepted]
    if options.sample:
        seed = random.randrange(10**6) if options.seed is None else options.seed
        print(f"The sample's seed is {seed}.")
        drawn = set(random.Random(seed).sample(leaves, min(options.sample, len(leaves))))
        return [leaf for leaf in leaves if leaf in drawn]
    names = [leaf.name for leaf in leaves]
    if unknown := [name for name in options.leaf if name not in names]:
        raise InputError(
            f"{unknown[0]!r} is no leaf; those are the cases of {SEARCH} that say none"
        )
    return [leaf for leaf in leaves if leaf.name in options.leaf]


def check_leaves(options: argparse.Namespace, program: Path, tools: str, record: Record) -> None:
    splits, ours = Splits.from_pack(SEARCH), Record.read(OUR_RECORD, D)
    with ExitStack() as stack:
        checkers = [stack.enter_context(Checker(program, D, splits)) for _ in range(options.jobs)]
        workers = stack.enter_context(closing(Workers(checkers)))
        cases = range(checkers[0].cases)
        leaves = [leaf for case in cases for leaf in splits.leaves(case)]
        chosen = choose(options, leaves, record)
        in_play = [leaf for leaf in leaves if leaf.name in record.accepted] + chosen
        print("Building the formulas ...", flush=True)
        workers.tie_to_formulas(record, sorted({leaf.case for leaf in in_play}))
        start = time.monotonic()
        for count, done in enumerate(workers.check(chosen), 1):
            record.add(done.leaf.name, tools, done.proof_bytes, done.proof)
            if options.record:
                record.write(options.record)
            elapsed = timedelta(seconds=round(time.monotonic() - start))
            progress = f"[{count:,}/{len(chosen):,}, {elapsed}] leaf {done.leaf.name}: accepted"
            print(progress + comparison(done.leaf, record, ours), flush=True)
    print(summary(leaves, len(chosen), record))


def comparison(leaf: Leaf, record: Record, ours: Record) -> str:
    if leaf.name not in ours.accepted:
        return ""
    if record.fingerprints[str(leaf.case)] != ours.fingerprints.get(str(leaf.case)):
        return f", but {OUR_RECORD.name} is of another formula"
    same = record.accepted[leaf.name].proof == ours.accepted[leaf.name].proof
    return f", with {'the same proof as' if same else 'another proof than'} in {OUR_RECORD.name}"


def summary(leaves: list[Leaf], fresh: int, record: Record) -> str:
    missing = sum(leaf.name not in record.accepted for leaf in leaves)
    text = f"Of {len(leaves):,} leaves, this run checked {fresh:,}."
    if earlier := len(leaves) - missing - fresh:
        text += f" The record reports {earlier:,} more, which were not checked again."
    if missing:
        return f"{text} The theorem still needs {missing:,}."
    condition = "If that record is true, every" if earlier else "Every"
    return f"{text}\n{condition} leaf is accepted, and R({D}) = {D}."


def run(options: argparse.Namespace) -> None:
    with ExitStack() as stack:
        record = Record(D)
        if options.record:
            stack.enter_context(hold(options.record))
            record = Record.read(options.record, D)
        print("Checking the proofs ...", flush=True)
        BUILD_FOLDER.mkdir(parents=True, exist_ok=True)
        with FileLock(BUILD_FOLDER / ".lock"):
            build = Build(BUILD_FOLDER, options.jobs)
            check_statements(build, "search/Results.v")
            program, tools = build.extracted_checker(), build.tools()
            if not (options.leaf or options.sample or options.all):
                check_statements(build, "Theorems.v")
                build.put(Path(_GENERATED), solver_proofs(program).encode())
                check_statements(build, "search/SmallResults.v", _GENERATED)
                return
        check_leaves(options, program, tools, record)


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        run(options)
    except (CheckError, InputError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1 if isinstance(error, CheckError) else 2
    except KeyboardInterrupt:
        kept = f" The same command goes on from {options.record}." if options.all else ""
        print(f"Stopped.{kept}", file=sys.stderr)
        return 3
    return 0


if __name__ == "__main__":
    sys.exit(main())
