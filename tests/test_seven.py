"""The formulas behind R(7) ≤ 8 admit real fans. A clause too strong would prove a false theorem."""

import json
import random
import runpy
from fractions import Fraction
from itertools import combinations, permutations
from pathlib import Path
from types import SimpleNamespace

import pytest
from pysat.solvers import Solver

from rainbow import RainbowError

ROOT = Path(__file__).resolve().parents[1]
seven = SimpleNamespace(**runpy.run_path(ROOT / "scripts/check_seven.py"))

# Each step goes to the next place of its letter, so no cycle closes. The costs add up to 28.
SEQUENCE = "cbeadfcdbaecfbdacebfdebac"
FIVES = list(combinations(range(6), 5))


def along_sequence(place, part):
    return SEQUENCE.index("abcdef"[part], place + 1)


def along_cyclic_witness(vertex, part):
    """The root, −1, is vertex 0 of a seventh part."""
    own, x = (6, 0) if vertex == -1 else vertex
    return part, (x - (part > own)) % 7


def walks(step, order=range(6)):
    """Where each word of up to five letters ends, once the parts are put in this order."""
    end = {(): -1}
    for word in (word for length in range(1, 6) for word in permutations(range(6), length)):
        end[word] = step(end[word[:-1]], order[word[-1]])
    del end[()]
    return end


def size(end, parts):
    return len({vertex for word, vertex in end.items() if set(word) <= set(parts)})


def cost(end, five):
    return 4 * (size(end, five) - 19) + sum(size(end, four) - 12 for four in combinations(five, 4))


def planted(fan, end, longest=5):
    """Literals that fix each step of the real fan, with its vertices numbered by first visit."""
    own = [word for word in end if set(word) <= set(fan.parts)]
    numbers = [{} for _ in fan.parts]
    for word in seven.words(fan.parts) + own:
        numbers[word[-1]].setdefault(end[word], len(numbers[word[-1]]))
    vertex = {word: (word[-1], numbers[word[-1]][end[word]]) for word in own}
    return list({fan.path(vertex[w[:-1]], vertex[w]) for w in own if 1 < len(w) <= longest})


def solver_for(fan):
    return Solver(name="minisat22", bootstrap_with=fan.formula.cnf())


def test_the_total_is_what_meeting_in_the_middle_allows():
    """Excesses e4 and e5 add e4/4 + e5/5 to the sum, and 6·(4·e5 + 5·e4) to the total."""
    fans = json.loads((ROOT / "data/ledger.json").read_text())["fans"]
    assert all(any(e["parts"] == m and e["lower"] == h for e in fans) for m, h in seven.H.items())
    room = seven.D - sum(Fraction(h, m) for m, h in seven.H.items())
    assert 6 * 20 * room == seven.TOTAL


def test_the_formula_admits_real_fans_and_counts_their_costs_exactly():
    fan = seven.SmallFan(6)
    generator = random.Random(0)
    with solver_for(fan) as solver:
        for step in (along_sequence, along_cyclic_witness) * 4:
            end = walks(step, generator.sample(range(6), 6))
            given = planted(fan, end)
            assert solver.solve(given + [-fan.cost[five][cost(end, five)] for five in FIVES])
            for five in FIVES:
                assert not solver.solve([*given, -fan.cost[five][cost(end, five) - 1]])


@pytest.mark.parametrize(("as_one", "total"), [(False, 28), (True, 28), (False, 27)])
def test_a_real_fan_falls_under_the_case_of_its_earliest_class(as_one, total):
    """With its three classes taken as one, the earliest class occurs more than once."""
    end = walks(along_sequence)
    patterns = [seven.pattern_of(end, five) for five in FIVES if cost(end, five) <= seven.CHEAP]
    cheap = seven.classes_of(patterns, 5)
    assert len(cheap) == 3
    if as_one:
        cheap = [[pattern for members in reversed(cheap) for pattern in members]]
    order = next(o for o in permutations(range(6)) if seven.pattern_of(end, o[:5]) == cheap[0][0])
    ((_, fan),) = seven.cases(cheap, [0], total)
    with solver_for(fan) as solver:
        assert solver.solve(planted(fan, walks(along_sequence, order))) == (total == 28)


def test_a_list_holds_a_real_fan_and_is_refused_without_it():
    end = walks(along_sequence)
    five = next(five for five in FIVES if cost(end, five) <= seven.CHEAP)
    order = next(order for order in permutations(five) if size(end, order[:4]) == 12)
    fan = seven.SmallFan(5).starting_with(seven.pattern_of(end, order[:4]), 4)
    fan.formula.add(-fan.cost[fan.parts][cost(end, five)])
    # Fixing the walks of up to three steps keeps the list short.
    reordered = walks(along_sequence, (*order, *set(range(6)) - set(five)))
    for literal in planted(fan, reordered, longest=3):
        fan.formula.add(literal)
    assert seven.pattern_of(end, order) in seven.list_patterns(fan)
    seven.refute(fan.formula, None, "whole")
    fan.formula.clauses.pop()
    with pytest.raises(RainbowError, match="has a solution"):
        seven.refute(fan.formula, None, "one short")
