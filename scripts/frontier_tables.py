"""Print the tables of the manual that come from data/ledger.json."""

import json
from itertools import groupby
from pathlib import Path

from rainbow import known_bounds
from rainbow.bounds import published
from rainbow.bounds.ledger import fan_table

LEDGER = Path(__file__).resolve().parents[1] / "data" / "ledger.json"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def sizes_table(entries):
    def vectors(group, status):
        listed = [",".join(map(str, e["sizes"])) for e in group if e["status"] == status]
        return " · ".join(listed) or "–"

    groups = {k: list(group) for k, group in groupby(entries, lambda e: len(e["sizes"]))}
    rows = [
        [k, *(vectors(group, status) for status in ("found", "none", "unknown"))]
        for k, group in groups.items()
    ]
    return table(["k", "Least sizes with a witness", "Greatest sizes without", "Open"], rows)


def symmetries_table(entries):
    rows = []
    for (d, order), members in groupby(entries, lambda e: (e["sizes"][0], e["order"])):
        group = list(members)
        statuses = [entry["status"] for entry in group]
        limits = [entry["seconds"] for entry in group if entry["status"] == "unknown"]
        counts = map(statuses.count, ("found", "none", "unknown"))
        rows.append([d, order, len(group), *counts, f"{max(limits):g}" if limits else "–"])
    return table(["d", "Order", "Classes", "Witness", "None", "Open", "Time limit, s"], rows)


def checks_table(entries):
    rows = []
    refuted = [entry for entry in entries if "proof_digest" in entry and "record" not in entry]
    for section, members in groupby(refuted, lambda entry: entry["section"]):
        group = list(members)
        rows.append([f"`{section}`", len(group), sum("recheck" in entry for entry in group)])
    return table(["Section", "Refutations", "Rechecked by drat-trim"], rows)


def fans_table(entries):
    def row(entry):
        lower, upper = entry["lower"], entry["upper"]
        sizes = " · ".join(",".join(map(str, sizes)) for sizes in entry["found"]) or "–"
        return [
            entry["parts"],
            f"**{lower}**" if lower == upper else f"{lower} to {upper}",
            sizes + ", and perhaps others" * bool(entry["found"] and entry["undecided"]),
            entry["cases"],
            f"`{entry['command']}`",
        ]

    header = ["M", "h(M)", "Sizes of the least fans", "Cases refuted", "Command"]
    return table(header, map(row, entries))


def hubs_table(entries):
    rows = []
    for command, members in groupby(entries, lambda entry: entry["command"]):
        group = list(members)
        permutation = group[0]["permutation"]
        values = ", ".join(map(str, fan_table(permutation)[-1][:-1]))
        cases = sum(entry["cases"] for entry in group)
        rows.append(["fp" if permutation else "f", values, cases, f"`{command}`"])
    return table(["", "M = 5, and T from 0", "Cases refuted", "Command"], rows)


def f_table():
    rows = fan_table()
    return table(
        ["m", *(f"T = {hubs}" for hubs in range(len(rows)))],
        [[m, *row[:-1], *[0] * (len(rows) - m)] for m, row in enumerate(rows, 1)],
    )


def bounds_table():
    ds = [*range(4, 15), 20, 100]
    return table(
        ["d", *ds],
        [
            ["**R(d) ≤**", *(known_bounds(d).upper for d in ds)],
            ["Rp(d) ≤", *(known_bounds(d, permutation=True).upper for d in ds)],
            ["Published, for R(d)", *(published.path_count(d) if d > 4 else d for d in ds)],
        ],
    )


def anneal_table(entries):
    rows = [[f"`{e['command']}`", e.get("cycles", 0)] for e in entries]
    return table(["Command", "Fewest rainbow cycles"], rows)


def tables():
    """The tables of each page."""
    ledger = json.loads(LEDGER.read_bytes())

    def section(name):
        return [entry for entry in ledger["entries"] if entry["section"] == name]

    frontier = [
        sizes_table(section("sizes")),
        symmetries_table(section("symmetries")),
        anneal_table(section("anneal")),
        checks_table(ledger["entries"]),
    ]
    return {
        "frontier.md": frontier,
        "fans.md": [fans_table(ledger["fans"]), hubs_table(ledger["fan_table"])],
        "contraction.md": [f_table()],
        "bounds.md": [bounds_table()],
    }


if __name__ == "__main__":
    print("\n\n".join(table for page in tables().values() for table in page))
