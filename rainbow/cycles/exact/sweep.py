"""The kernel of `path_kernel`, as an object that Python code can steer."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rainbow.cycles.exact import path_kernel
from rainbow.cycles.exact.arcs import spread
from rainbow.cycles.exact.kernel_runner import KernelRunner
from rainbow.cycles.exact.network import Flags, Network
from rainbow.vertices import Integers

UNLIMITED = 1 << 60
_MOST_REMEMBERED = 1 << 23  # words: 64 MB
_KEYS = np.frombuffer(random.Random(0).randbytes(4 * path_kernel.KEYS), dtype="<u4").astype(
    np.int64
)


@dataclass(frozen=True)
class Region:
    """The arcs that a rainbow cycle through `start`, of at most `longest` vertices, can use."""

    start: int
    longest: int
    tails: Integers
    heads: Integers
    colors: Integers
    distances: Integers
    """The fewest arcs from each arc's head to the start."""
    positions: Integers
    """Of the arcs in the network."""

    def arcs(self) -> Iterator[tuple[int, ...]]:
        """The tail, head, colour and distance of each."""
        columns = (self.tails, self.heads, self.colors, self.distances)
        return zip(*(column.data for column in columns), strict=True)


class Sweep:
    """Takes starts in turn. One that is settled is deleted for the rest.

    A start may take `budget` steps more than its region took. The sweep ends after `step_limit`.
    """

    def __init__(
        self,
        network: Network,
        runner: KernelRunner,
        starts: Integers,
        lengths: range,
        *,
        budget: int,
        step_limit: int,
        wants_all: bool = False,
    ) -> None:
        count, arcs = network.count, len(network.heads)
        words = (int(network.colors.max(initial=0)) >> path_kernel.WORD_SHIFT) + 1
        room = min(64 * arcs if wants_all else arcs + max(budget, 0) // 16, _MOST_REMEMBERED)
        slots = 1 << (room // (2 * words + 2)).bit_length()
        settings = [0, network.directed, network.has_parts, wants_all, lengths.start]
        settings += [lengths.stop - 1, budget, step_limit, len(starts), slots]
        self._registers = np.array(settings + [0] * (path_kernel.REGISTERS - len(settings)))
        ahead, back = np.full((2, count), path_kernel.FAR)
        by_vertex = np.zeros((8, count + 1), dtype=np.int64)
        self._network = network
        self._state = path_kernel.PathArrays(
            self._registers,
            starts,
            network.first_out,
            network.heads,
            network.colors,
            network.first_in,
            network.tails_by_head,
            network.part,
            network.longest,
            ahead,
            back,
            ahead_queue=by_vertex[0],
            back_queue=by_vertex[1],
            part_seen=np.zeros(network.part.max(initial=0) + 1, dtype=np.int64),
            path=by_vertex[2],
            path_color=by_vertex[3],
            first_choice=by_vertex[4],
            steps_before=by_vertex[5],
            events_before=by_vertex[6],
            on_path=by_vertex[7],
            choices=np.empty(arcs, dtype=np.int64),
            used=np.zeros(words, dtype=np.int64),
            keys=_KEYS,
            dead_ends=np.zeros(slots * (words + 1), dtype=np.int64),
        )
        self._run = runner.bind(path_kernel.sweep, self._state)

    def __iter__(self) -> Iterator[list[int] | None]:
        """Each cycle that is found, and None for each start that is stuck."""
        while (status := self._run()) in (path_kernel.FOUND, path_kernel.STUCK):
            depth = self._registers[path_kernel.DEPTH]
            yield self._state.path[: depth + 1].tolist() if status == path_kernel.FOUND else None

    @property
    def start(self) -> int:
        return int(self._state.path[0])

    @property
    def steps_on_start(self) -> int:
        return int(self._registers[path_kernel.STEPS] - self._registers[path_kernel.BEGAN_AT])

    def shorten(self, most: int) -> None:
        """From now on, look only for cycles of at most this many vertices."""
        self._registers[path_kernel.MOST] = most

    def region(self) -> Region:
        """That of the start that is stuck."""
        network, back = self._network, self._state.back
        vertices = np.sort(self._state.back_queue[: self._registers[path_kernel.BACK_END]])
        firsts = network.first_out[vertices]
        _, arcs = spread(firsts, network.first_out[vertices + 1] - firsts)
        arcs = arcs[back[network.heads[arcs]] < path_kernel.FAR]
        longest = int(min(self._registers[path_kernel.LONGEST], self._registers[path_kernel.MOST]))
        heads = network.heads[arcs]
        return Region(
            self.start, longest, network.tails[arcs], heads, network.colors[arcs], back[heads], arcs
        )

    def settle(self) -> None:
        """Delete the start that is stuck, which was settled in another way."""
        self._registers[path_kernel.PHASE] = path_kernel.SETTLED

    def remaining(self) -> Flags:
        return np.asarray(self._state.back != path_kernel.DELETED)
