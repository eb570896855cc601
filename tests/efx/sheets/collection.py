"""Reads a text file of small sheets, each with what its owner meant."""

import re
import shlex
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    name: str
    content: bytes
    options: dict
    agents: list
    goods: list
    first_values: list

    def is_meant(self, instance):
        if (list(instance.agents), sorted(instance.goods)) != (self.agents, sorted(self.goods)):
            return False
        values = [instance.value(self.agents[0], [good]) for good in self.goods]
        return values == self.first_values


def _options(flags):
    options, words = {}, iter(shlex.split(flags))
    for word in words:
        name = word.removeprefix("--")
        if name == "ignore":
            options.setdefault(name, []).append(next(words))
        else:
            options[name] = name == "transpose" or next(words)
    return options


def samples(path):
    for block in re.split(r"(?m)^== ", Path(path).read_text("utf-8"))[1:]:
        head, truth, table = block.split("\n", 2)
        name, dashes, flags = head.partition(" --")
        agents, goods, values = (part.split(",") for part in truth.split(" / "))
        content = table.strip("\n").encode()
        yield Sample(
            name, content, _options(dashes + flags), agents, goods, [*map(Fraction, values)]
        )
