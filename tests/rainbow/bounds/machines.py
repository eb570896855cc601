"""The machines of docs/mathematics/contraction.md, straight from their definition."""

import json
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from rainbow import generate_graph
from rainbow.formats import graph_from_document

LEDGER = json.loads((Path(__file__).parents[3] / "data/ledger.json").read_bytes())
WITNESSES = {
    entry["command"]: graph_from_document(entry["witness"])
    for entry in LEDGER["entries"]
    if "witness" in entry
}


@dataclass
class Machine:
    letters: frozenset
    letter: dict
    """Of each state. A hub has None."""
    moves: dict

    @classmethod
    def of(cls, graph):
        letter = {v: graph.part_of(v) for members in graph.parts for v in members}
        moves = {(v, letter[u]): u for u, v in graph.edges}
        return cls(frozenset(range(len(graph.sizes))), letter, moves)

    @classmethod
    def cyclic(cls, d):
        return cls.of(generate_graph("cyclic", d))

    def fan(self, start, block):
        ends, walks = set(), {(start, frozenset(block))}
        while walks:
            walks = {
                (self.moves[state, a], free - {a})
                for state, free in walks
                for a in free - {self.letter[state]}
            }
            ends |= {state for state, _ in walks}
        return ends

    def has_closed_word(self):
        return any(state in self.fan(state, self.letters) for state in self.letter)

    def hubs(self, states):
        return sum(self.letter[state] is None for state in states)

    def fans(self, block):
        return {u: self.fan(u, block) for u, a in self.letter.items() if a not in block}

    def blocks(self, size):
        return combinations(sorted(self.letters), size)

    def contractions(self, size):
        for block in self.blocks(size):
            fans = self.fans(block)
            for target in (v for v, a in self.letter.items() if a is None or a in block):
                basin = {u for u, fan in fans.items() if target in fan}
                letter = {u: self.letter[u] for u in fans if u not in basin} | {target: None}
                moves = {
                    (u, a): target if end in basin else end
                    for (u, a), end in self.moves.items()
                    if u in letter and a not in block
                }
                yield Machine(self.letters - set(block), letter, moves)

    def potential(self, hub_cost):
        hubs = self.hubs(self.letter)
        return Fraction(len(self.letter) - hubs, len(self.letters)) + hub_cost * hubs

    def is_injective(self):
        entries = [
            (self.letter[u], end)
            for (u, _), end in self.moves.items()
            if None not in (self.letter[u], self.letter[end])
        ]
        return len(set(entries)) == len(entries)


def descendants(machine, rng):
    """The machine, and what is left after each of some random contractions by one letter."""
    yield machine
    while len(machine.letters) > 1:
        yield (machine := rng.choice(list(machine.contractions(1))))
