"""The finder from the proof that R(d) ≤ (30d − 7)/19, which docs/mathematics/contraction.md gives.

It looks for a cycle within five parts. If there is none, it contracts those parts to one vertex,
which shrinks the rest by more than their share, and looks again. A cycle of the contracted graph
is then carried back through each contraction.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow.clock import Deadline
from rainbow.cycles.covering import UncoveredError, step_back
from rainbow.errors import PreconditionError
from rainbow.storage import NO_EDGE, Edges
from rainbow.vertices import Integers, Place

MAX_VERTICES = 20_000_000
BLOCK = 5
"""How many parts are contracted at once."""

_FANS_AT_ONCE = 2048
_NEVER_MERGED = np.iinfo(np.int64).max

Word = tuple[int, ...]
"""Different parts, through which to step backwards in this order."""


def parts_needed(sizes: Sequence[int]) -> int | None:
    """The least k such that the k smallest parts have a mean size d with k > (30d − 7)/19."""
    totals = enumerate(accumulate(sorted(sizes)), 1)
    return next((k for k, total in totals if 30 * total < k * (19 * k + 7)), None)


def is_certain(sizes: Sequence[int]) -> bool:
    return parts_needed(sizes) is not None


def find(edges: Edges, seed: int, deadline: Deadline) -> list[Place]:
    """A rainbow cycle, found without chance in O(k²d) steps."""
    sizes = edges.vertices.sizes
    parts = sorted(range(len(sizes)), key=sizes.__getitem__)[: parts_needed(sizes)]
    if sum(sizes[part] for part in parts) > MAX_VERTICES:
        raise PreconditionError(
            f"contraction weighs every vertex, and takes at most {MAX_VERTICES:,}; use sampling"
        )
    graph = ContractedGraph(edges, parts, deadline)
    while True:
        fans = BlockFans(graph, graph.next_block())
        if closed := fans.closed_word():
            return graph.original_cycle(*closed)
        if len(graph.parts) <= BLOCK:
            raise edges.contradiction()
        graph.contract(fans.block, *fans.best_contraction())


class ContractedGraph:
    """Some parts of a covered graph after contractions: in the proof's words, a machine.

    A *state* is the number of a vertex among those of the given parts. A *hub* is what is left of a
    contracted block. It belongs to no part, and any part's edges may come from it.
    """

    def __init__(self, edges: Edges, parts: Sequence[int], deadline: Deadline) -> None:
        self._edges, self.deadline = edges, deadline
        sizes = [edges.vertices.sizes[part] for part in parts]
        self.parts = list(parts)
        self._first_state = dict(zip(parts, accumulate(sizes, initial=0), strict=False))
        self.part_of = np.repeat(parts, sizes)
        self.plain = np.arange(len(self.part_of))
        self.hubs = self.plain[:0]
        self._index = self.plain - np.repeat(list(self._first_state.values()), sizes)
        # The state that takes each vertex's out-edges today, and how it came to.
        self._stand_in = self.plain.copy()
        self._merged_at = np.full(len(self.plain), _NEVER_MERGED)
        self._history: list[tuple[Word, int]] = []

    def moves(self, states: Integers, part: int) -> Integers:
        """The in-neighbours in `part`, or the hubs in their place, of states outside it."""
        found = self._edges.predecessors_in(
            part, self.part_of[states], self._index[states], self.deadline
        )
        for state in states[found == NO_EDGE]:
            raise UncoveredError(self._place(state), part)
        return self._stand_in[self._first_state[part] + found]

    def next_block(self) -> Word:
        """The smallest parts or the largest, whichever the proof shows to contract well."""
        k, counts = (
            len(self.parts),
            np.bincount(self.part_of[self.plain], None, max(self.parts) + 1),
        )
        rising = sorted(self.parts, key=counts.__getitem__)
        takes_smallest = 19 * k * (k - len(self.hubs)) >= 25 * len(self.plain)
        return tuple(rising[:BLOCK] if takes_smallest else rising[-BLOCK:])

    def contract(self, block: Word, hub: int, basin: Integers) -> None:
        """Delete the block and the basin, and let `hub` take the basin's out-edges."""
        is_kept = ~np.isin(self.part_of, block)
        is_kept[basin] = False
        self.parts = [part for part in self.parts if part not in block]
        self.plain = self.plain[is_kept[self.plain]]
        self.hubs = np.union1d(np.setdiff1d(self.hubs, basin), [hub])
        self._merged_at[basin] = len(self._history)
        self._stand_in[self._merged_at[self._stand_in] == len(self._history)] = hub
        self._history.append((block, hub))

    def original_cycle(self, start: int, word: Word) -> list[Place]:
        """Undo each contraction on a word that leads from `start` back to it."""
        for done in reversed(range(len(self._history))):
            self.deadline.check()
            block, hub = self._history[done]
            walk = self._walk(start, word, done + 1)
            if hub not in walk:
                continue
            # One stretch from the hub to the hub is enough, so the block is needed only once.
            at = walk.index(hub)
            walk, word = walk[at + 1 :] + walk[: at + 1], word[at + 1 :] + word[: at + 1]
            start, word = hub, word[: walk.index(hub) + 1]
            end = self._walk(hub, word, done)[-1]
            if end != hub:
                word += self._word_between(end, hub, block, done)
        return [self._place(state) for state in reversed(self._walk(start, word, 0))]

    def _word_between(self, source: int, target: int, block: Word, done: int) -> Word:
        ends: dict[Word, int] = {(): source}
        for length in range(1, len(block) + 1):
            for word in permutations(block, length):
                ends[word] = self._move(ends[word[:-1]], word[-1], done)
                if ends[word] == target:
                    return word
        raise self._edges.contradiction()

    def _walk(self, start: int, word: Word, done: int) -> list[int]:
        return [start := self._move(start, part, done) for part in word]

    def _move(self, state: int, part: int, done: int) -> int:
        """One of the `moves`, as it was when this many contractions were `done`."""
        self.deadline.check()
        state = self._first_state[part] + step_back(self._edges, self._place(state), part)[1]
        while (merged_at := self._merged_at[state]) < done:
            state = self._history[merged_at][1]
        return state

    def _place(self, state: int) -> Place:
        return int(self.part_of[state]), int(self._index[state])


class BlockFans:
    """Where the words over a block of parts lead. They end at *targets*: its states, or hubs."""

    def __init__(self, graph: ContractedGraph, block: Word) -> None:
        self._graph, self.block = graph, block
        is_inside = np.isin(graph.part_of[graph.plain], block)
        self._plain_sources = graph.plain[~is_inside]
        self.targets = np.union1d(graph.plain[is_inside], graph.hubs)
        self._target_moves = self._first_moves(self.targets)
        # A state has no move by its own part. That leads to an extra target, which is never left.
        nowhere = len(self.targets)
        table = np.vstack([self._target_moves, np.full(len(block), nowhere)]).T.astype(np.int32)
        ends: dict[Word, Integers] = {}
        for word in _words(len(block)):
            ends[word] = table[word[-1]][ends[word[:-1]]] if word[1:] else np.arange(nowhere + 1)
        by_word = np.stack(list(ends.values()), axis=1, dtype=np.int32)
        self._ends: NDArray[Any] = by_word.reshape(nowhere + 1, len(block), -1)
        """By the target after the first move, and the part of that move: the end of each word."""

    def closed_word(self) -> tuple[int, Word] | None:
        """A target, and a word over the block that leads back to it."""
        for first, fans in self._fans(self._target_moves):
            is_closed = fans == np.arange(first, first + len(fans))[:, None]
            if is_closed.any():
                row, column = divmod(int(is_closed.argmax()), fans.shape[1])
                word = _words(len(self.block))[column]
                return int(self.targets[first + row]), tuple(self.block[at] for at in word)
        return None

    def best_contraction(self) -> tuple[int, Integers]:
        """The target, with its basin, that leaves the least of the proof's potential.

        That is the mean number of plain states in a part, and 19/30 for each hub.
        """
        hubs = self._graph.hubs
        plain_moves, hub_moves = self._first_moves(self._plain_sources), self._first_moves(hubs)
        hubs_saved = self._basin_sizes(hub_moves) + np.isin(self.targets, hubs)
        parts_left = len(self._graph.parts) - len(self.block)
        best = int(np.argmax(30 * self._basin_sizes(plain_moves) + 19 * parts_left * hubs_saved))
        leads_there = (self._ends == best).any(axis=2)
        is_in_basin = leads_there[np.vstack([plain_moves, hub_moves]), np.arange(len(self.block))]
        sources = np.concatenate([self._plain_sources, hubs])
        return int(self.targets[best]), sources[is_in_basin.any(axis=1)]

    def _first_moves(self, states: Integers) -> Integers:
        """A row for each state and a column for each part, with positions in `targets`."""
        moves = np.full((len(states), len(self.block)), len(self.targets))
        for column, part in enumerate(self.block):
            can_move = self._graph.part_of[states] != part
            ends = self._graph.moves(states[can_move], part)
            moves[can_move, column] = self.targets.searchsorted(ends)
        return moves

    def _fans(self, first_moves: Integers) -> Iterator[tuple[int, Integers]]:
        """The end of every word from each state, in batches, each with its first row's number."""
        for first in range(0, len(first_moves), _FANS_AT_ONCE):
            self._graph.deadline.check()
            batch = first_moves[first : first + _FANS_AT_ONCE]
            yield first, self._ends[batch, np.arange(len(self.block))].reshape(len(batch), -1)

    def _basin_sizes(self, first_moves: Integers) -> Integers:
        """For each target, how many of these states reach it."""
        sizes = np.zeros(len(self.targets), dtype=np.int64)
        for _, fans in self._fans(first_moves):
            fans.sort()
            is_new = np.ones(fans.shape, dtype=bool)
            is_new[:, 1:] = fans[:, 1:] != fans[:, :-1]
            sizes += np.bincount(fans[is_new], minlength=len(sizes))
        return sizes


@cache
def _words(parts: int) -> list[Word]:
    """In dictionary order, so each comes after its beginnings."""
    return sorted(word for n in range(1, parts + 1) for word in permutations(range(parts), n))
