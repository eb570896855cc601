"""Run benchmarks, each in a process of its own, and print their tables as Markdown."""

import argparse
import inspect
import os
from pathlib import Path
from pkgutil import resolve_name

from scripts.benchmarks.measuring import in_new_process

# Each function yields the headings of a table, and then its rows.
BENCHMARKS = {
    "networkx": "finding:beside_networkx",
    "listing": "listing:beside_igraph_and_cpsat",
    "hard-graphs": "hard_graphs:beside_libraries",
    "contraction": "finding:contraction",
    "lazy-graph": "finding:lazy_graph",
    "small-calls": "finding:small_calls",
    "stopping": "stopping:longest_gaps",
    "graph-growth": "graph_growth:tenfold",
    "refutation": "searching:refutation",
    "witnesses": "searching:witnesses",
    "estimates": "searching:estimates",
    "results": "searching:results",
    "annealing": "annealing:witnesses",
    "random-goods": "allocating:random_goods",
    "proofs": "allocating:proofs",
    "fairpyx": "allocating:beside_fairpyx",
    "method-growth": "allocating:tenfold",
    "stages": "stages:without_each",
    "spliddit": "real_valuations:spliddit",
    "envy": "real_valuations:cost_of_no_envy",
    "limits": "real_valuations:under_limits",
    "terms": "terms:under_terms",
    "readers": "readers:tenfold",
}


def function_of(name):
    return resolve_name(f"scripts.benchmarks.{BENCHMARKS[name]}")


def print_table(name, given):
    """A benchmark gets the options that its parameters name, and is skipped if one is missing."""
    function = function_of(name)
    parameters = inspect.signature(function).parameters
    print(f"\n### {name}\n")
    for option, parameter in parameters.items():
        if parameter.default is parameter.empty and given[option] is None:
            print(f"Skipped, since it needs --{option}.", flush=True)
            return
    for number, cells in enumerate(function(**{option: given[option] for option in parameters})):
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        if number == 0:
            print("|---" + "|--:" * (len(cells) - 1) + "|")


def existing(text):
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).absolute()


def main():
    parser = argparse.ArgumentParser(prog="python -m scripts.benchmarks", description=__doc__)
    names = f"any of {', '.join(BENCHMARKS)} (default: all, in over an hour)"
    parser.add_argument("names", nargs="*", metavar="NAME", help=names)
    for flag, metavar, meaning in [
        ("--data", "DIR", "a folder with the real valuations that the manual names"),
        ("--fairpyx", "PYTHON", "the interpreter of an environment with fairpyx"),
        ("--sms", "DIR", "a checkout of SAT Modulo Symmetries 1.0.0, built in DIR/build"),
    ]:
        parser.add_argument(flag, type=existing, metavar=metavar, help=meaning)
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in BENCHMARKS]:
        parser.error(f"no benchmark is called {unknown[0]!r}; see --help")
    # Idle threads would count as CPU time, and so would compiling the source in each process.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONHASHSEED"] = "0"  # fairpyx's results depend on the order of its sets
    # By its module's name, since a new process does not load a package's __main__ for itself.
    printer = resolve_name("scripts.benchmarks.__main__:print_table")
    for name in options.names or BENCHMARKS:
        in_new_process(printer, name, vars(options))


if __name__ == "__main__":
    main()
