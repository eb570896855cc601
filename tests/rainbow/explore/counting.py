"""A count of rainbow cycles that shares nothing with the package."""


def rainbow_cycles(graph, length_bound=None):
    """By walking backwards from each vertex through every order of later parts."""
    tail = {(head, u[0]): u for u, head in graph.edges}
    k = len(graph.sizes)
    assert len(tail) == len(graph.edges) == sum(graph.sizes) * (k - 1)

    def closings(start, vertex, later, room):
        steps = ((tail[vertex, part], later - {part}) for part in later if room)
        return sum(
            (tail[u, start[0]] == start) + closings(start, u, rest, room - 1) for u, rest in steps
        )

    vertices = (v for part in graph.parts for v in part)
    return sum(closings(v, v, set(range(v[0] + 1, k)), (length_bound or k) - 1) for v in vertices)


def is_bijective(graph):
    return len({(u, v[0]) for u, v in graph.edges}) == len(graph.edges)
