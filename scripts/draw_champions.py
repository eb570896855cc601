"""Draw the pictures of docs/mathematics/champion-graph.md from a run of the algorithm."""

import argparse
import math
from fractions import Fraction
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

import efx
from efx.charity.champions import Champions
from efx.charity.envy_graph import Forest
from efx.charity.state import PartialAllocation

ROOT = Path(__file__).resolve().parents[1]
EPSILON = Fraction(1, 10)
INK, FAINT, PLAIN, POOL = "#1d2733", "#b4bdc8", "#f1f3f6", "#ffe9b8"
TINTS = ["#cfe5f8", "#d3efdc", "#eadcf7"]


class Canvas:
    """Boxes and arrows, placed in inches from the top left."""

    def __init__(self, width, height):
        self.figure = Figure(figsize=(width, height))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        self.axes.set_axis_off()

    def text(self, x, y, text, **style):
        style = {"ha": "center", "va": "center", "color": INK, "linespacing": 1.4} | style
        return self.axes.text(x, y, text, **style)

    def box(self, x, y, text, colour, width=1.7, height=0.75, edge=FAINT):
        corner = x - width / 2, y - height / 2
        style = "round,pad=0,rounding_size=0.1"
        patch = FancyBboxPatch(corner, width, height, boxstyle=style, fc=colour, ec=edge, zorder=2)
        self.axes.add_patch(patch)
        self.text(x, y, text)
        return (x, y), patch

    def arrow(self, tail, head, colour=INK, width=1.6, bend=0.0):
        style = {"arrowstyle": "-|>", "color": colour, "lw": width, "mutation_scale": 14}
        style |= {"patchA": tail[1], "patchB": head[1], "connectionstyle": f"arc3,rad={bend}"}
        self.axes.annotate("", head[0], tail[0], arrowprops=style, zorder=3 + (colour == INK))


class Story:
    """The example's start, and the first step from it."""

    def __init__(self):
        examples = ROOT / "data" / "examples"
        self.instance = efx.read_valuations(examples / "champions.csv").instance
        self.start = efx.read_allocation(examples / "champions_start.json", self.instance)
        steps = []
        efx.allocate(self.instance, "rainbow", EPSILON, start=self.start, trace=steps.append)
        self.step = steps[0]
        self.state = PartialAllocation(self.instance.scaled, EPSILON, self.start.owners)
        self.agents = self.instance.agents
        self.tint = dict(zip(self.agents, TINTS, strict=True))
        self.sources = [self.agents[root] for root in Forest(self.state).roots]

    def worth(self, agent, goods):
        row = self.instance.scaled[self.instance.agent_index(agent)]
        return sum(row[self.instance.good_index(good)] for good in goods)

    def holding(self, agent, allocation):
        goods = allocation.bundles[agent]
        return f"{agent}: {self.worth(agent, goods)}\n{', '.join(goods)}"

    def champion(self, source, good):
        indices = self.instance.agent_index(source), self.instance.good_index(good)
        agent, goods = Champions(self.state).of(*indices)
        return self.agents[agent], [self.instance.goods[index] for index in goods]


def pool_text(allocation):
    return f"Pool\n{', '.join(allocation.unallocated)}"


def envy(story):
    canvas = Canvas(6.6, 2.5)
    places = {source: (1.2 + 2.1 * i, 0.7) for i, source in enumerate(story.sources)}
    boxes = {}
    for agent in story.agents:
        place = places.get(agent, (1.2, 2.0))
        boxes[agent] = canvas.box(*place, story.holding(agent, story.start), story.tint[agent])
    for x, y in places.values():
        canvas.text(x, y - 0.52, "a source", style="italic")
    for found in efx.ef_violations(story.instance, story.start):
        canvas.arrow(boxes[found.agent], boxes[found.envied])
        words = f"{found.agent} values {found.envied}'s bundle at {found.other_value}"
        canvas.text(1.35, 1.35, words, ha="left")
    canvas.box(5.4, 0.7, pool_text(story.start), POOL)
    return canvas


def champions(story):
    canvas = Canvas(8.0, 2.5)
    for row, source in enumerate(story.sources):
        y = 0.95 + 0.95 * row
        canvas.text(0.75, y, f"{source}'s bundle\n{', '.join(story.start.bundles[source])}")
        for column, good in enumerate(story.start.unallocated):
            x = 2.55 + 2.15 * column
            if not row:
                canvas.box(x, 0.27, f"+ {good}", POOL, 2.0, 0.35)
            agent, goods = story.champion(source, good)
            words = f"{agent} wants\n{', '.join(goods)}: {story.worth(agent, goods)}"
            canvas.box(x, y, words, story.tint[agent], 2.0)
    return canvas


def cycle(story):
    canvas, graph, found = Canvas(7.2, 3.3), story.step.graph, story.step.cycle
    boxes = {}
    for column, part in enumerate(graph.parts):
        x = 1.1 + 2.5 * column
        canvas.box(x, 1.8, "", PLAIN, 1.5, 2.8, PLAIN)
        canvas.text(x, 0.22, f"part of the {part[0][0]}")
        for row, vertex in enumerate(part):
            edge = INK if vertex in found else FAINT
            name = ", ".join(vertex)
            boxes[vertex] = canvas.box(
                x, 0.8 + 2 * row, name, story.tint[vertex[1]], 1.2, 0.45, edge
            )
    marked = set(zip(found, [*found[1:], found[0]], strict=True))
    for tail, head in graph.edges:
        style = (INK, 2.2) if (tail, head) in marked else (FAINT, 1.1)
        canvas.arrow(boxes[tail], boxes[head], *style, bend=0.05)
    return canvas


def exchange(story):
    canvas = Canvas(8.6, 3.0)
    rows = []
    for y, title, allocation in (0.5, "Before", story.start), (2.5, "After", story.step.allocation):
        canvas.text(0.45, y, title, style="italic")
        held = {**allocation.bundles, None: allocation.unallocated}
        row = {}
        for column, (holder, goods) in enumerate(held.items()):
            words = story.holding(holder, allocation) if holder else pool_text(allocation)
            box = canvas.box(1.8 + 1.92 * column, y, words, story.tint.get(holder, POOL))
            row |= dict.fromkeys(goods, box)
        rows.append(row)
    before, after = rows
    for good in story.instance.goods:
        (x0, y0), (x1, y1) = before[good][0], after[good][0]
        if x0 != x1 and good not in story.step.allocation.unallocated:
            shift = 0.3 if x1 > x0 else -0.3
            tail, head = (x0 + shift, y0 + 0.38), (x1 - shift, y1 - 0.38)
            canvas.arrow((tail, None), (head, None), width=1.3)
            back = 0.34 / math.dist(tail, head)
            x, y = (b + back * (a - b) for a, b in zip(tail, head, strict=True))
            canvas.text(x, y, good, size=9, zorder=5, bbox={"fc": "white", "ec": "none", "pad": 1})
    return canvas


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "docs" / "images")
    folder, story = parser.parse_args().folder, Story()
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "champions"})
    for draw in envy, champions, cycle, exchange:
        path = folder / f"champion-{draw.__name__}.svg"
        draw(story).figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
