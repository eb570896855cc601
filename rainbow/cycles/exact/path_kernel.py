"""The kernel that searches for the rainbow cycles through one start after another.

From each start it first finds the *region*: the vertices on a closed walk that is short enough to
be rainbow. Then it follows rainbow paths in the region, depth first. A start whose search ends is
deleted. See `kernel_runner` for what a kernel is.
"""

from typing import NamedTuple

from rainbow.vertices import Integers

# What the kernel reports.
PAUSED = 0
FINISHED = 1
FOUND = 2  # path[: DEPTH + 1] is a rainbow cycle
STUCK = 3  # the start has spent its budget; its region is still there to be read
OUT_OF_STEPS = 4  # STEPS has passed STEP_LIMIT

# Registers that the caller sets.
STEPS = 0
DIRECTED = 1
HAS_PARTS = 2
WANTS_ALL = 3
LEAST = 4  # the fewest vertices of a cycle
MOST = 5  # the most; it may fall during a search
BUDGET = 6  # the steps for the paths from one start, beyond as many as its region took
STEP_LIMIT = 7
START_COUNT = 8
SLOTS = 9  # in `dead_ends`: a power of two
# Registers that the kernel keeps.
PHASE = 10
NEXT_START = 11
BEGAN_AT = 12
SERIAL = 13  # of the start, which keeps its dead ends apart from those of earlier ones
LONGEST = 14  # the most vertices of a cycle in this region
AHEAD_FRONT = 15
AHEAD_END = 16
BACK_FRONT = 17
BACK_END = 18
HAVE_MET = 19
STUCK_AT = 20
DEPTH = 21
HEIGHT = 22  # of `choices`
HASH = 23
EVENTS = 24  # after which the paths that are being followed are no dead ends
WORTH = 25  # the steps that a dead end must have taken to be remembered
DEEPEST = 26  # of the dead ends that were remembered lately
STORES = 27
HITS = 28
REGISTERS = 29

# Phases.
IDLE, REGION, PATHS, SETTLED, GIVEN_UP = range(5)

# Distances.
FAR = 1 << 40
DELETED = FAR + 1

# With fewer than 63 bits to a word, Python's integers and the machine's behave alike.
WORD_SHIFT = 5
KEYS = 4096
# Looking for dead ends is slow, so where few are met again, only the costly ones are remembered.
LEAST_WORTH, MOST_WORTH = 16, 8192
STORES_PER_REVIEW, ENOUGH_HITS = 1024, 32


class PathArrays(NamedTuple):
    registers: Integers
    starts: Integers
    # The network.
    first_out: Integers
    heads: Integers
    colors: Integers
    first_in: Integers
    tails_by_head: Integers
    part: Integers
    longest: Integers
    # The region.
    ahead: Integers
    """The distance from the start."""
    back: Integers
    """The distance to the start."""
    ahead_queue: Integers
    back_queue: Integers
    part_seen: Integers
    # The path, by depth.
    path: Integers
    path_color: Integers
    first_choice: Integers
    steps_before: Integers
    events_before: Integers
    on_path: Integers
    choices: Integers
    """The arcs that are still to be tried, for all depths."""
    used: Integers
    """The colours of the path, as bits."""
    keys: Integers
    """Random numbers, for hashing."""
    dead_ends: Integers


def sweep(state: PathArrays, fuel: int) -> int:
    registers = state.registers
    pause = registers[STEPS] + fuel
    while registers[STEPS] < pause:
        if registers[PHASE] == IDLE:
            if registers[NEXT_START] == registers[START_COUNT]:
                return FINISHED
            if registers[STEPS] > registers[STEP_LIMIT]:
                return OUT_OF_STEPS
            _begin(state)
        elif registers[PHASE] == REGION:
            _grow_region(state, pause)
        elif registers[PHASE] == PATHS:
            status = _follow_paths(state, pause)
            if status != PAUSED:
                return status
        else:
            _leave(state)
    return PAUSED


def _begin(state: PathArrays) -> None:
    registers = state.registers
    start = state.starts[registers[NEXT_START]]
    registers[NEXT_START] += 1
    registers[STEPS] += 1
    if state.back[start] != DELETED:
        state.path[0] = state.ahead_queue[0] = state.back_queue[0] = start
        state.ahead[start] = state.back[start] = 0
        registers[AHEAD_FRONT] = registers[BACK_FRONT] = registers[HAVE_MET] = 0
        registers[AHEAD_END] = registers[BACK_END] = 1
        registers[LONGEST] = min(registers[MOST], state.longest[start])
        registers[BEGAN_AT] = registers[STEPS]
        registers[SERIAL] += 1
        registers[PHASE] = REGION


def _grow_region(state: PathArrays, pause: int) -> None:
    """Search backwards from the start, breadth first, and leave out what is too far from it.

    A search forwards keeps pace until the two meet, so in a sparse graph each goes only half way.
    """
    registers, part, ahead, back = state.registers, state.part, state.ahead, state.back
    first_out, heads, ahead_queue = state.first_out, state.heads, state.ahead_queue
    first_in, tails, back_queue = state.first_in, state.tails_by_head, state.back_queue
    steps, longest, have_met = registers[STEPS], registers[LONGEST], registers[HAVE_MET]
    ahead_front, ahead_end = registers[AHEAD_FRONT], registers[AHEAD_END]
    back_front, back_end = registers[BACK_FRONT], registers[BACK_END]
    own_part, directed = part[state.path[0]], registers[DIRECTED]
    while steps < pause and back_front < back_end:
        distance = back[back_queue[back_front]] + 1
        # No vertex that the search forwards has not seen is nearer than this.
        beyond = ahead[ahead_queue[ahead_front]] + 1 if ahead_front < ahead_end else FAR
        if not directed:
            beyond = distance
        elif (
            not have_met
            and beyond + distance <= longest
            and ahead_end - ahead_front < back_end - back_front
        ):
            vertex = ahead_queue[ahead_front]
            ahead_front += 1
            steps += 4 + first_out[vertex + 1] - first_out[vertex]
            for head in heads[first_out[vertex] : first_out[vertex + 1]]:
                if ahead[head] == FAR and part[head] != own_part:
                    ahead[head] = beyond
                    ahead_queue[ahead_end] = head
                    ahead_end += 1
                    if back[head] < FAR:
                        have_met = 1
            continue
        vertex = back_queue[back_front]
        back_front += 1
        steps += 4 + first_in[vertex + 1] - first_in[vertex]
        for tail in tails[first_in[vertex] : first_in[vertex + 1]]:
            if back[tail] == FAR and part[tail] != own_part:
                is_seen = ahead[tail] < FAR
                if distance + (ahead[tail] if is_seen else beyond) <= longest:
                    back[tail] = distance
                    back_queue[back_end] = tail
                    back_end += 1
                    if is_seen:
                        have_met = 1
    registers[STEPS], registers[HAVE_MET] = steps, have_met
    registers[AHEAD_FRONT], registers[AHEAD_END] = ahead_front, ahead_end
    registers[BACK_FRONT], registers[BACK_END] = back_front, back_end
    if back_front == back_end:
        _begin_paths(state)


def _begin_paths(state: PathArrays) -> None:
    registers, part, part_seen = state.registers, state.part, state.part_seen
    if registers[HAS_PARTS]:
        serial, parts = registers[SERIAL], 0
        for vertex in state.back_queue[: registers[BACK_END]]:
            if part_seen[part[vertex]] != serial:
                part_seen[part[vertex]] = serial
                parts += 1
        registers[LONGEST] = min(registers[LONGEST], parts)
    registers[STUCK_AT] = 2 * registers[STEPS] - registers[BEGAN_AT] + registers[BUDGET]
    registers[DEPTH] = registers[HEIGHT] = registers[HASH] = 0
    registers[DEEPEST] = registers[STORES] = registers[HITS] = 0
    registers[WORTH] = LEAST_WORTH
    state.first_choice[0] = -1
    registers[PHASE] = PATHS


def _follow_paths(state: PathArrays, pause: int) -> int:
    """Search depth first, and take the arc that leads nearest to the start first.

    What can follow a path depends on its end and its colours alone, so a pair that gave no cycle is
    remembered as a dead end. With coloured edges a path may also be stopped by its own vertices.
    That hides no shortest cycle, as the loop could be cut out, but it may hide others.
    """
    registers, first_out, heads, colors = (
        state.registers,
        state.first_out,
        state.heads,
        state.colors,
    )
    path, path_color, on_path, back = state.path, state.path_color, state.on_path, state.back
    choices, first_choice, used, keys = state.choices, state.first_choice, state.used, state.keys
    steps_before, events_before, dead_ends = (
        state.steps_before,
        state.events_before,
        state.dead_ends,
    )
    steps, depth, height = registers[STEPS], registers[DEPTH], registers[HEIGHT]
    hashed, events = registers[HASH], registers[EVENTS]
    worth, deepest = registers[WORTH], registers[DEEPEST]
    longest, words = min(registers[LONGEST], registers[MOST]), len(used)
    start_key, last_slot = registers[SERIAL] * len(back), registers[SLOTS] - 1
    start, status, stop = path[0], PAUSED, min(pause, registers[STUCK_AT])
    while steps < stop:
        vertex = path[depth]
        if first_choice[depth] < 0:
            first_choice[depth], nearest = height, longest - depth - 1
            reach, best = nearest, height
            steps += 4 + first_out[vertex + 1] - first_out[vertex]
            for arc in range(first_out[vertex + 1] - 1, first_out[vertex] - 1, -1):
                distance = back[heads[arc]]
                if distance <= reach:
                    color = colors[arc]
                    if not used[color >> WORD_SHIFT] >> (color & 31) & 1:
                        if distance <= nearest:
                            nearest, best = distance, height
                        choices[height] = arc
                        height += 1
            if best < height:
                choices[best], choices[height - 1] = choices[height - 1], choices[best]
        if height > first_choice[depth]:
            height -= 1
            head, color = heads[choices[height]], colors[choices[height]]
            if depth + 1 + back[head] > longest:
                continue
            if head == start:
                if depth + 1 < registers[LEAST]:
                    continue
                events += 1
                status = FOUND
                break
            if on_path[head]:
                events += registers[WANTS_ALL]
                continue
            depth += 1
            path[depth], path_color[depth], first_choice[depth] = head, color, -1
            steps_before[depth], events_before[depth] = steps, events
            on_path[head] = 1
            used[color >> WORD_SHIFT] ^= 1 << (color & 31)
            hashed ^= keys[color & KEYS - 1]
            slot = (hashed + head * 40503 & last_slot) * (words + 1)
            if depth <= deepest and dead_ends[slot] == start_key + head:
                word = 0
                while word < words and dead_ends[slot + 1 + word] == used[word]:
                    word += 1
                steps += word
                if word == words:
                    first_choice[depth], steps_before[depth] = height, steps
                    registers[HITS] += 1
        elif depth:
            effort = steps - steps_before[depth]
            if events == events_before[depth] and effort >= worth + 2 * words:
                slot = (hashed + vertex * 40503 & last_slot) * (words + 1)
                dead_ends[slot] = start_key + vertex
                for word in range(words):
                    dead_ends[slot + 1 + word] = used[word]
                steps, deepest = steps + words, max(deepest, depth)
                registers[STORES] += 1
                if registers[STORES] == STORES_PER_REVIEW:
                    if registers[HITS] < ENOUGH_HITS:
                        worth, deepest = min(2 * worth, MOST_WORTH), depth
                    else:
                        worth = max(worth // 2, LEAST_WORTH)
                    registers[STORES] = registers[HITS] = 0
            color = path_color[depth]
            used[color >> WORD_SHIFT] ^= 1 << (color & 31)
            hashed ^= keys[color & KEYS - 1]
            on_path[vertex] = 0
            depth -= 1
        else:
            registers[PHASE] = SETTLED
            break
    registers[STEPS], registers[DEPTH], registers[HEIGHT] = steps, depth, height
    registers[HASH], registers[EVENTS] = hashed, events
    registers[WORTH], registers[DEEPEST] = worth, deepest
    if status == PAUSED and registers[PHASE] == PATHS and steps >= registers[STUCK_AT]:
        registers[PHASE] = GIVEN_UP
        return STUCK
    return status


def _leave(state: PathArrays) -> None:
    registers, ahead, back = state.registers, state.ahead, state.back
    for depth in range(1, registers[DEPTH] + 1):
        state.on_path[state.path[depth]] = state.used[state.path_color[depth] >> WORD_SHIFT] = 0
    for vertex in state.ahead_queue[: registers[AHEAD_END]]:
        ahead[vertex] = FAR
    for vertex in state.back_queue[: registers[BACK_END]]:
        back[vertex] = FAR
    if registers[PHASE] == SETTLED:
        ahead[state.path[0]] = back[state.path[0]] = DELETED
    registers[PHASE] = IDLE


HELPERS = (_begin, _grow_region, _begin_paths, _follow_paths, _leave)
