"""Whether a fan fits, straight from the definition: no solver, and no bound on smaller fans."""

import json
from collections import Counter
from pathlib import Path

from rainbow.fans.cases import FanKind

LEDGER = json.loads((Path(__file__).parents[3] / "data/ledger.json").read_bytes())
FLOORS = {
    FanKind(entry["parts"], entry.get("hubs", 0), entry.get("permutation", False)): entry["lower"]
    for entry in LEDGER["fans"] + LEDGER["fan_table"]
}


def backtrack(case):
    parts = frozenset(range(len(case.sizes)))
    room = dict(enumerate(case.sizes)) | {"hub": case.hubs}
    steps, used = {}, dict.fromkeys(room, 0)

    def missing(state, free):
        for part in free:
            if (state, part) in steps:
                yield from missing(steps[state, part], free - {part})
            else:
                yield state, part

    def returns(state, goal, free):
        if goal[0] != "hub" and steps.get((state, goal[0])) == goal:
            return True
        for part in free:
            if (end := steps.get((state, part))) and returns(end, goal, free - {part}):
                return True
        return state == goal

    def collides(start, part, end):
        rivals = ((start[0], at) for at in range(used.get(start[0], 0)))
        return "hub" not in (start[0], end[0]) and any(steps.get((u, part)) == end for u in rivals)

    def ends(start, part):
        free = parts - {part, start[0]}
        return [
            (home, at)
            for home in (part, "hub")
            for at in range(min(used[home] + 1, room[home]))
            if not returns((home, at), start, free)
            and not (case.permutation and collides(start, part, (home, at)))
        ]

    def extend():
        """Take the step that has the fewest choices."""
        due = Counter(missing(("root", 0), parts))
        if not due:
            return True
        choices = {step: ends(*step) for step in due}
        step = min(due, key=lambda step: (len(choices[step]), -due[step]))
        for end in choices[step]:
            before = used[end[0]]
            steps[step], used[end[0]] = end, max(before, end[1] + 1)
            if extend():
                return True
            del steps[step]
            used[end[0]] = before
        return False

    return extend()
