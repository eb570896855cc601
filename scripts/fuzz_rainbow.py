"""Feed the readers of graphs, search folders and annealing runs damaged files for a bounded time.

A graph file must be refused with an InputError, or give a graph that can be saved and searched.
A folder with one damaged file must be refused, or else never give a false answer.
Any other outcome is printed once for each place where it arises, and the exit status is 1.
"""

import argparse
import gzip
import json
import random
import re
import shutil
import sys
import tempfile
import time
import traceback
import warnings
from functools import partial
from itertools import product
from pathlib import Path

import networkx as nx

import rainbow
from rainbow.formats.choice import FORMATS, parse_graphs, render_graph
from rainbow.formats.description import Request

SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"',;|<>&[]{}:#~?\\=-0\x1a\x81\xff"),
    *b"""null true NaN 1e999 1.0 -1 [] {} [[1]] "\\ud800" "labels": "version": \xef\xbb\xbf \xff\xfe
    \xc2\xb2 \xd9\xa3 <graph> </graph> <node/> <edge/> <data/> <default>1</default> <default/>
    <hyperedge/> <port/> <data\tkey="part"><a/></data> directed="false" "boolean" "double" "json"
    yfiles.foldertype="group" yfiles.type="a" "name" "node_default" "key" "all" &#0; utf-7 idna
    source >>digraph6<< "none" "found" "split" "cubes": "climb": false 1e308""".replace(
        b"\n", b" "
    ).split(b" "),
    b"9" * 5000,
    b"[" * 3000,
    b"x" * 140_000,
]


def damaged(content, rng):
    pieces = re.findall(rb'"\w*"|\w+|.', content, re.DOTALL)
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        at, other = rng.randrange(len(pieces) + 1), rng.randrange(len(pieces) + 1)
        replacement = rng.choice(
            [
                [],
                [rng.choice(SPLINTERS)],
                [rng.choice(SPLINTERS)],
                [rng.randbytes(1)],
                pieces[other : other + rng.choice([1, 1, 5, 30])],
            ]
        )
        pieces[at : at + rng.choice([0, 0, 1, 1, 1, 4, 30])] = replacement
    return b"".join(pieces)


def read_and_search(name, request, content):
    for graph in parse_graphs(content, f".{name}", request):
        try:
            rainbow.find_cycle(graph)
            if graph.is_partite_digraph:
                (copy,) = parse_graphs(render_graph(graph.partite, "json"), "", Request())
                assert copy.partite == graph.partite
                rainbow.check_witness(graph)
        except rainbow.InputError as error:
            raise AssertionError(f"refused after it was read: {error}") from None


def graph_trial(name):
    graphs = [
        rainbow.generate_graph("hard", 2),
        rainbow.PartiteDigraph({"x": ["n0", "=é"], "y": [1.5]}, [("n0", 1.5), (1.5, "n0")]),
    ]
    read = partial(read_and_search, name, Request())
    return [(render_graph(graph, name), read) for graph in graphs]


# As other programs write them.
FOREIGN = {
    "networkx's graphml": nx.generate_graphml,
    "gexf": nx.generate_gexf,
    "gml": nx.generate_gml,
    "node-link json": lambda graph: [json.dumps(nx.node_link_data(graph, edges="links"))],
}


def foreign_trial(name):
    trial = []
    for kind, request in product([nx.MultiGraph, nx.DiGraph], [Request(), Request(edge_color="c")]):
        graph = kind([(0, "é", {"c": 1}), ("é", 2, {"c": 2}), (2, 0, {"c": 3})])
        nx.set_node_attributes(graph, {0: "x", "é": "y", 2: "z"}, "part")
        content = "\n".join(FOREIGN[name](graph)).encode()
        trial.append((content, partial(read_and_search, name.split()[-1], request)))
    return trial


def plain_trial():
    plain = b"# Directed graph\n0 1 r 0.5\n1 2 g -2\n2 0 b 1e3\n"
    samples = [
        (plain, Request()),
        (gzip.compress(plain, mtime=0), Request()),
        (plain, Request(edge_color="3", weight="4", ends=("2", "1"))),
        (b"a;b;c;w\nx;y;r;1,5\ny;x;g;2\n", Request(edge_color="c", weight="w", ends=("a", "b"))),
        (b"[(0,2),(1,3),(2,1),(3,0)]\n", Request(sizes=(2, 2))),
    ]
    return [(content, partial(read_and_search, "txt", request)) for content, request in samples]


def folder_trial(original, use):
    """Each JSON file of a folder, and a function that uses the folder with that file replaced."""

    def read(name, content):
        copy = original.with_name("copy")
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(original, copy)
        (copy / name).write_bytes(content)
        use(copy)

    paths = sorted(original.rglob("*.json"))
    return [(path.read_bytes(), partial(read, path.relative_to(original))) for path in paths]


def search_trial(scratch):
    def resume(sizes, truth, folder):
        # With no time, the folder is read and no solver starts.
        assert rainbow.find_witness(sizes, out=folder, time_limit=0).status in (truth, "unknown")

    def verify(folder):
        findings = rainbow.verify_search(folder, workers=1).findings
        assert all(finding.exists for finding in findings)

    found, none = scratch / "found", scratch / "none"
    rainbow.find_witness([2, 3, 3], out=found, budget=1, workers=1, proof=True)
    rainbow.find_witness([3] * 4, out=none, budget=10, workers=1)
    return [
        *folder_trial(found, partial(resume, [2, 3, 3], "found")),
        *folder_trial(found, verify),
        *folder_trial(none, partial(resume, [3] * 4, "none")),
    ]


def anneal_trial(scratch):
    def resume(folder):
        assert rainbow.anneal_witness([2, 2, 3], out=folder, steps=20).cycles > 0

    rainbow.anneal_witness([2, 2, 3], out=scratch / "anneal", steps=10)
    return folder_trial(scratch / "anneal", resume)


def fuzz(name, trial, seconds, rng, faults):
    end, files, accepted, failed = time.process_time() + seconds, 0, 0, 0
    while time.process_time() < end:
        original, read = rng.choice(trial)
        content = damaged(original, rng)
        files += 1
        try:
            read(content)
            accepted += 1
        except rainbow.InputError:
            pass
        except Exception as error:
            failed += 1
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults.setdefault((place.filename, place.lineno), (error, content))
    print(f"| {name} | {files:,} | {accepted:,} | {failed:,} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=15, help="CPU time for each format")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    rng, faults = random.Random(options.seed), {}
    print("| Format | Files | Accepted | Faults |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        trials = {name: graph_trial(name) for name in FORMATS}
        trials |= {name: foreign_trial(name) for name in FOREIGN}
        trials["plain lists"] = plain_trial()
        trials["search folder"] = search_trial(Path(scratch))
        trials["anneal folder"] = anneal_trial(Path(scratch))
        for name, trial in trials.items():
            fuzz(name, trial, options.seconds, rng, faults)
    for (filename, line), (error, content) in faults.items():
        print(f"\n{filename}:{line}: {error!r:.200}\n{content!r:.1500}")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
