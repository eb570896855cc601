"""Rebuild data/ledger.json, the record of what our searches found.

    python scripts/build_ledger.py WORK                  # every section: some hours
    python scripts/build_ledger.py WORK sizes --effort 10
    python scripts/build_ledger.py WORK recheck --checker drat-trim
    python scripts/build_ledger.py WORK resample --sample 100

WORK keeps the search folders, so a stopped run goes on, and more effort adds to earlier work.
Each section replaces its own entries. A search's "none" is entered only after its proof has been
verified.
`recheck` proves each "none" anew for a second checker, the quickest first, and notes that.
`resample` does so for some cases of each long search, with the `proof` extra or `--checker`.
"""

import argparse
import json
import time
from contextlib import contextmanager
from itertools import combinations_with_replacement
from math import log
from pathlib import Path

from filelock import FileLock

from rainbow.explore.anneal import anneal_witness
from rainbow.fans import search_fans, verify_fans
from rainbow.fans.folder import bound_to_document
from rainbow.files import write_atomically
from rainbow.formats import graph_to_document
from rainbow.search.folder import Folder
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.symmetry import symmetries_of_prime_order
from rainbow.search.pack import read_pack
from rainbow.search.runs.agenda import Agenda
from rainbow.search.runs.audit import verify_search
from rainbow.search.runs.run import BUDGET
from rainbow.settle.witness import find_witness
from rainbow.solvers.drat import checker_name, find_checker

LEDGER = Path(__file__).resolve().parents[1] / "data" / "ledger.json"
LARGEST_PART = 8
SIZES_BUDGET = 100_000
# Seconds for each automorphism, by d and its order. The orders left out are too many or too slow.
SYMMETRY_SECONDS = {
    (5, 5): 20,
    (5, 3): 420,
    (5, 2): 35,
    (6, 7): 60,
    (6, 5): 25,
    (6, 3): 5,
    (7, 7): 10,
    (7, 5): 10,
    (8, 7): 15,
}
# A published theorem covers the groups of odd order.
GROUPS = {6: ["Z6", "D3"]}
# For each number of parts, the most vertices up to which all sizes of a fan are decided.
FANS_UP_TO = {1: 1, 2: 3, 3: 7, 4: 12, 5: 18, 6: 24}
# The table of f, and that of the injective fans, go up to this many parts.
TABLE_PARTS = 5
# A refutation that took longer is not rechecked.
RECHECK_SECONDS = 600
ANNEAL_STEPS = {5: 5_000_000, 6: 3_000_000, 7: 2_000_000, 8: 1_000_000}


class Builder:
    def __init__(self, work, effort, workers, checker=None):
        self.work, self.effort, self.workers, self.checker = work, effort, workers, checker

    def path(self, problem, suffix=""):
        name = [",".join(map(str, problem.sizes)), "permutation" * problem.permutation]
        name += [(problem.symmetry or "").replace(":", "_"), problem.group]
        return self.work / ("-".join(filter(None, name)) + suffix)

    def search(self, problem, seconds=None, budget=BUDGET, proof=False):
        """Search until `seconds` of work stand in the problem's folder."""
        folder = self.path(problem)
        settings = {"out": folder, "workers": self.workers, "budget": budget, "proof": proof}
        spent = self.path(problem, ".seconds")
        before = float(spent.read_text()) if spent.exists() else 0
        limit = None if seconds is None else max(0, seconds * self.effort - before)
        result = find_witness(**problem.keywords(), **settings, time_limit=limit)
        if limit:
            spent.write_text(str(before + limit))
        print(problem, result.status, f"{result.seconds:.1f} s", flush=True)
        return result, folder, before + (limit or 0)

    def entry(self, problem, seconds=None, budget=BUDGET):
        result, folder, allowed = self.search(problem, seconds, budget, proof=seconds is None)
        command = f"rainbow search {flags(problem)}" + f" --budget {budget}" * (budget != BUDGET)
        details = {"seconds": round(result.seconds, 2)}
        if result.status == "found":
            details["witness"] = graph_to_document(result.graph)
        elif result.status == "none":
            result, *_ = self.search(problem, None, budget, proof=True)
            command += " --proof --out DIR"
            details = {"seconds": round(result.seconds, 2), "cases": result.cases_done}
            details["proof_digest"] = self.verified_digest(folder)
        else:
            command += f" --workers {self.workers} --time-limit {allowed:g}"
            details = {"seconds": allowed, **progress(result)}
        details["encoding"] = Folder(folder).read_header().encoding
        return {**problem.document(), "status": result.status, "command": command, **details}

    def verified_digest(self, folder):
        marker = folder.with_name(folder.name + ".verified")
        if not marker.exists():
            verification = verify_search(folder, workers=self.workers)
            if not verification:
                raise SystemExit(verification.reason)
            marker.write_text(verification.proof_digest)
        return marker.read_text()

    def recheck(self, entry):
        """Refute the entry's problem again, and have the checker read each proof as it is made."""
        problem = Problem(entry["sizes"], entry["permutation"], entry["symmetry"], entry["group"])
        folder = self.path(problem, "-" + Path(self.checker).name)
        settings = {"out": folder, "workers": self.workers, "checker": self.checker}
        result = find_witness(**problem.keywords(), **settings, check=True)
        print(problem, result.status, f"{result.seconds:.1f} s", flush=True)
        if result.status != "none":
            raise SystemExit(f"the ledger says that there is no witness, but see {folder}")
        return {
            "checker": checker_name(find_checker(self.checker)),
            "encoding": Folder(folder).read_header().encoding,
            "cases": result.cases_done,
            "seconds": round(result.seconds, 2),
        }

    def numbers(self):
        """R(d) itself."""
        for d in range(1, 5):
            yield from (self.entry(Problem([d] * k)) for k in (d, d + 1))
        yield self.entry(Problem([5] * 5))

    def records(self):
        """The searches too long for this script, from their packed records of checks."""
        for file in sorted(LEDGER.parent.glob("searches/*.json")):
            if file.stem.endswith("-coq"):
                continue  # which leaves the checker of docs/mathematics/coq.md accepted: no pack
            header, (search,) = read_pack(file)
            problem, record = header.problem, file.relative_to(LEDGER.parents[1]).as_posix()
            agenda = Agenda(problem, header.encoding)
            for case, outcome in search.outcomes.items():
                agenda.record(case, outcome)
            result = agenda.result()
            entry = {**problem.document(), "status": result.status, "record": record}
            entry["command"] = f"rainbow search {flags(problem)} --check --out DIR"
            entry |= {"seconds": round(result.seconds), "encoding": header.encoding}
            if result.status == "found":
                yield entry | {"witness": graph_to_document(result.graph)}
            elif result.status == "unknown":
                yield entry | progress(result) | {"cases_open": result.cases_open}
            elif (verification := verify_search(file, sample=0)).recorded:
                yield entry | {
                    "cases": result.cases_done,
                    "proof_digest": verification.proof_digest,
                }
            else:
                raise SystemExit(verification.reason)

    def permutations(self):
        for d in range(2, 6):
            yield self.entry(Problem([d] * (d + 1), permutation=True))

    def classes(self):
        """The classifications that found no witness, from what `rainbow classify --json` wrote."""
        for file in sorted(LEDGER.parent.glob("classes/d*.json")):
            output = json.loads(file.read_bytes())
            if output["count"] or output["stages"][-1]["count"]:
                raise SystemExit(f"{file} lists witnesses")
            problem = Problem(output["sizes"], output["permutation"])
            yield problem.document() | {
                "status": "none",
                "command": f"rainbow classify {flags(problem)} --json",
                "output": file.relative_to(LEDGER.parents[1]).as_posix(),
                "stages": [stage["count"] for stage in output["stages"]],
            }

    def seven(self):
        """R(7) ≤ 8, from what its own script wrote once each of its proofs was accepted."""
        file = "data/classes/seven.json"
        output = json.loads((LEDGER.parents[1] / file).read_bytes())
        entry = Problem(output["sizes"]).document() | {"command": "python scripts/check_seven.py"}
        yield entry | {"output": file} | {key: output[key] for key in ("status", "proofs")}

    def sizes(self):
        """The least size vectors with a witness, and the greatest without."""
        for k in range(2, 6):
            vectors = sorted(combinations_with_replacement(range(1, LARGEST_PART + 1), k), key=sum)
            found = {}
            # Downwards, the local search fails only at the edge of what has a witness.
            for sizes in reversed(vectors):
                if all(above in found for above in vectors if covers(above, sizes)):
                    entry = anneal_entry(Problem(sizes), 1_000_000 if k == 5 else 100_000)
                    if entry["status"] == "found":
                        found[sizes] = entry
            yield from self.settle(set(vectors) - set(found), found)

    def settle(self, doubtful, found):
        """Search the doubtful vectors, the greatest first, since a "none" settles all below it."""
        none, unknown = set(), set()
        for sizes in sorted(doubtful, key=lambda sizes: (-sum(sizes), sizes)):
            if any(within(sizes, other) for other in none):
                continue
            status = self.search(Problem(sizes), 600, SIZES_BUDGET)[0].status
            if status == "found":
                found[sizes] = self.entry(Problem(sizes), 600, SIZES_BUDGET)
            else:
                (none if status == "none" else unknown).add(sizes)
        for sizes in sorted(found):
            if not any(within(other, sizes) for other in found.keys() - {sizes}):
                yield found[sizes]
        for sizes in sorted(none | unknown):
            if not any(within(other, sizes) for other in found):
                yield self.entry(Problem(sizes), 600, SIZES_BUDGET)

    def symmetries(self):
        for (d, prime), seconds in SYMMETRY_SECONDS.items():
            symmetries = symmetries_of_prime_order(d, d + 1, prime)
            problems = [Problem([d] * (d + 1), symmetry=symmetry) for symmetry in symmetries]
            entries = {problem: self.entry(problem, seconds) for problem in problems}
            yield from ({**entry, "order": prime} for entry in entries.values())

    def groups(self):
        for d, names in GROUPS.items():
            for name in names:
                problem = Problem([d] * (d + 1), group=name)
                yield self.entry(problem, 600)

    def verified_fans(self, folder, checkers):
        """The folder's bounds, once each of these checkers has accepted its proofs."""
        named = {checker_name(find_checker(given)): given for given in checkers}
        for checker in named.values():
            if not (verification := verify_fans(folder, checker=checker)):
                raise SystemExit(verification.reason)
        return [bound_to_document(each) | {"checkers": list(named)} for each in verification.bounds]

    def fans(self):
        """h(M). The proofs pass the `proof` extra, and `--checker` too if it is given."""
        folder = self.work / "fans"
        for parts, up_to in FANS_UP_TO.items():
            print(search_fans(parts, up_to=up_to, out=folder)[-1], flush=True)
        entries = self.verified_fans(folder, [None, self.checker])
        for entry, (parts, up_to) in zip(entries, FANS_UP_TO.items(), strict=True):
            yield entry | {"command": f"rainbow fans {parts} --up-to {up_to} --out DIR"}

    def fan_table(self):
        """The fans with hubs, and the injective ones. `--checker` replaces the slower extra."""
        hubs = TABLE_PARTS - 1
        for permutation in (False, True):
            folder = self.work / ("fan-table" + "-permutation" * permutation)
            bounds = search_fans(TABLE_PARTS, hubs=hubs, permutation=permutation, out=folder)
            print(*bounds, sep="\n", flush=True)
            options = f"{TABLE_PARTS} --hubs {hubs}" + " --permutation" * permutation
            for entry in self.verified_fans(folder, [self.checker]):
                if entry["hubs"] or permutation:
                    yield entry | {"command": f"rainbow fans {options} --out DIR"}

    def anneal(self):
        for d, steps in ANNEAL_STEPS.items():
            for permutation in (False, True):
                yield anneal_entry(Problem([d] * (d + 1), permutation), round(steps * self.effort))


def progress(result):
    details = {"cases": result.cases_done, "share_settled": round(result.share_settled, 3)}
    if result.seconds_left:
        left, most = result.seconds_left, result.seconds_left_range[1]
        # The range spans two standard errors, as a factor.
        figures = {
            "core_hours": result.seconds + left,
            "standard_error": left * log(most / left) / 2,
        }
        details["estimate"] = {key: float(f"{x / 3600:.2g}") for key, x in figures.items()}
    return details


def within(smaller, larger):
    return all(a <= b for a, b in zip(smaller, larger, strict=True))


def covers(larger, smaller):
    return sum(larger) == sum(smaller) + 1 and within(smaller, larger)


def flags(problem):
    words = [f"--sizes {','.join(map(str, problem.sizes))}"]
    if len(set(problem.sizes)) == 1:
        words = [f"-d {problem.sizes[0]} -k {len(problem.sizes)}"]
    words += ["--permutation"] * problem.permutation
    words += [f"--symmetry {problem.symmetry}"] * bool(problem.symmetry)
    return " ".join(words + [f"--group {problem.group}"] * bool(problem.group))


def anneal_entry(problem, steps):
    began = time.process_time()
    result = anneal_witness(problem.sizes, permutation=problem.permutation, steps=steps)
    entry = {**problem.document(), "status": result.status}
    entry["command"] = f"rainbow anneal {flags(problem)} --steps {steps}"
    entry["seconds"] = round(time.process_time() - began, 2)
    if result.status == "found":
        return entry | {"witness": graph_to_document(result.graph)}
    print(problem, f"{result.cycles} cycles", flush=True)
    return entry | {"cycles": result.cycles, "best": graph_to_document(result.graph)}


SECTIONS = [
    "numbers",
    "records",
    "sizes",
    "permutations",
    "classes",
    "seven",
    "symmetries",
    "groups",
    "anneal",
]
# Each of these is a list of its own, beside the entries.
FAN_LISTS = ["fans", "fan_table"]


@contextmanager
def edited(path, work):
    """Yield the ledger, and then write it. One entry a line keeps the differences readable."""

    def lines(rows):
        return "[\n" + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]"

    with FileLock(work / "ledger.lock"):
        ledger = {"entries": [], "fans": []} | json.loads(
            path.read_text() if path.exists() else "{}"
        )
        yield ledger
        keys = [key for key in ("entries", *FAN_LISTS) if key in ledger]
        body = ",".join(f'"{key}":{lines(ledger[key])}' for key in keys)
        write_atomically(path, f'{{"format":"rainbow-ledger","version":1,{body}}}\n')


def rebuild(builder, path, section):
    entries = list(getattr(builder, section)())
    with edited(path, builder.work) as ledger:
        if section in FAN_LISTS:
            ledger[section] = entries
        else:
            searches = [entry for entry in ledger["entries"] if entry["section"] != section]
            searches += [{"section": section, **entry} for entry in entries]
            ledger["entries"] = sorted(searches, key=lambda entry: SECTIONS.index(entry["section"]))


def recheck(builder, path):
    entries = json.loads(path.read_text())["entries"]
    due = [entry for entry in entries if "proof_digest" in entry and "recheck" not in entry]
    for entry in sorted(due, key=lambda entry: entry["seconds"]):
        if entry["seconds"] <= RECHECK_SECONDS * builder.effort:
            record = builder.recheck(entry)
            with edited(path, builder.work) as ledger:
                ledger["entries"][ledger["entries"].index(entry)]["recheck"] = record


def resample(builder, path, size):
    for entry in json.loads(path.read_text())["entries"]:
        if entry["status"] == "none" and "record" in entry:
            settings = {"checker": builder.checker, "workers": builder.workers}
            result = verify_search(LEDGER.parents[1] / entry["record"], sample=size, **settings)
            if not result and result.sampled is None:
                raise SystemExit(result.reason)
            print(result.reason, flush=True)
            checker = checker_name(find_checker(builder.checker))
            sample = {"checker": checker, "cases": min(size, result.recorded)}
            with edited(path, builder.work) as ledger:
                ledger["entries"][ledger["entries"].index(entry)]["sample"] = sample


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("work", type=Path)
    known = [*SECTIONS, *FAN_LISTS, "recheck", "resample"]
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(known))
    parser.add_argument("--effort", type=float, default=1, help="multiplies each limit")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--checker", help="a second DRAT checker, for the fans and for recheck")
    parser.add_argument("--sample", type=int, default=100, help="the cases for resample")
    parser.add_argument("--ledger", type=Path, default=LEDGER)
    args = parser.parse_args()
    if strangers := set(args.sections) - set(known):
        parser.error(f"no such section: {', '.join(strangers)}")
    if "recheck" in args.sections and not args.checker:
        parser.error("recheck needs --checker")
    builder = Builder(args.work, args.effort, args.workers, args.checker)
    for section in args.sections or SECTIONS + FAN_LISTS:
        if section == "recheck":
            recheck(builder, args.ledger)
        elif section == "resample":
            resample(builder, args.ledger, args.sample)
        else:
            rebuild(builder, args.ledger, section)
