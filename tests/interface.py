"""The public interface of whichever release is imported, as a set of facts.

`python -P tests/interface.py > tests/samples/interface-X.Y.txt` records a release. Each fact in
such a file must stay true, so it is worded in a way that additions do not change.
"""

import dataclasses
import inspect
import json
import shlex
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from click.testing import CliRunner

import efx
import efx.cli
import rainbow
import rainbow.cli

PROGRAMS = {"rainbow": rainbow.cli.main, "efx": efx.cli.main}
INTERNAL_BASES = {"ShownAsTable"}

# Later lines read what earlier ones wrote.
SESSION = """
rainbow generate cyclic -d 3 -o witness.json
rainbow generate random -d 3 -k 6 -o random.json
rainbow find random.json --json
rainbow find witness.json --json
rainbow check witness.json --json
rainbow check random.json --json
rainbow bounds 2-6 --json
rainbow search -d 2 --workers 1 --json
rainbow search -d 2 -k 2 --workers 1 --json
rainbow search --sizes 2,2,3 --workers 1 --proof --out run --json
rainbow verify run --workers 1 --json
rainbow classify -d 2 -k 2 --json
rainbow anneal -d 2 -k 2 --json
rainbow search --sizes 2,2,3 --workers 1 --check --out checked --json
rainbow verify checked --workers 1 --sample 1 --json
rainbow search -d 3 -k 4 --workers 1 --estimate --json
rainbow fans 2 --out fans --json
rainbow fans --verify fans --json
rainbow find routes.csv --edge-color line --json
rainbow find routes.csv --edge-color line --weight cost --json
rainbow find routes.csv --edge-color line --count --json
rainbow find routes.csv --edge-color line --all --json
rainbow classify -d 3 -k 4 --permutation --thin --json
rainbow fewest -d 2 -k 3 --out fewest --json
rainbow fewest --verify fewest --json
efx allocate estate.csv --json -o result.json
efx allocate estate.csv --json --method paper --epsilon 1/2
efx allocate estate.csv --json --payments
efx allocate estate.csv --json --shares Ann=2,Bo=1 --max-goods 1
efx check estate.csv result.json --json
efx check estate.csv greedy.json --json
"""
ESTATE = "name,piano,car,lamp\nAnn,9,4,1\nBo,5,6,2\n"
ROUTES = "from,to,line,cost\nOslo,Rome,red,1\nRome,Oslo,blue,2\n"
GREEDY = {"Ann": ["piano", "car", "lamp"], "Bo": []}


def facts():
    for package in (rainbow, efx):
        for name in [*package.__all__, "__version__"]:
            yield from python_facts(f"{package.__name__}.{name}", getattr(package, name))
    for program, group in PROGRAMS.items():
        context = click.Context(group)
        yield from command_facts(program, group)
        for name in group.list_commands(context):
            yield from command_facts(f"{program} {name}", group.get_command(context, name))
    yield from session_facts()


def python_facts(name, thing):
    yield f"{name} exists"
    if not inspect.isclass(thing):
        if callable(thing):
            yield from call_facts(name, thing)
        return
    for base in thing.__mro__[1:-1]:
        if not base.__name__.startswith("_") and base.__name__ not in INTERNAL_BASES:
            yield f"{name} is a {base.__name__}"
    if issubclass(thing, BaseException):
        return
    yield from call_facts(name, thing)
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    for member in sorted({*dir(thing), *(field.name for field in fields)}):
        if not member.startswith("_"):
            yield f"{name}.{member} exists"
            if inspect.isfunction(method := getattr(thing, member, None)) or inspect.ismethod(
                method
            ):
                yield from call_facts(f"{name}.{member}", method)


def call_facts(name, function):
    parameters = inspect.signature(function).parameters.values()
    for position, parameter in enumerate(parameters):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name}: argument {position} is {parameter.name}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} takes {parameter.name}"
        if parameter.default is not parameter.empty:
            yield f"{name}: {parameter.name} defaults to {parameter.default!r}"
    required = [p.name for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    # A parameter may become optional, so this is the one fact that the test does not match whole.
    yield f"{name} requires: {' '.join(required)}".rstrip()


def command_facts(name, command):
    required = []
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            for flag in [*parameter.opts, *parameter.secondary_opts]:
                yield f"{name} {flag} is {'a switch' if parameter.is_flag else 'given a value'}"
            for choice in getattr(parameter.type, "choices", ()):
                yield f"{name} {parameter.opts[0]} accepts {choice}"
        if parameter.required:
            required.append(parameter.opts[0])
    yield f"{name} requires: {' '.join(required)}".rstrip()


def session_facts():
    with TemporaryDirectory() as folder, chdir(folder):
        Path("estate.csv").write_text(ESTATE)
        Path("routes.csv").write_text(ROUTES)
        Path("greedy.json").write_text(json.dumps({"bundles": GREEDY}))
        for line in SESSION.strip().splitlines():
            program, *words = shlex.split(line)
            run = CliRunner().invoke(PROGRAMS[program], words, catch_exceptions=False)
            yield f"{line}: exits with {run.exit_code}"
            assert run.exit_code != 2, f"{line}: {run.stderr}"
            if "--json" in words:
                yield from (f"{line}: {key}" for key in sorted({*keys(json.loads(run.stdout))}))


def keys(value, path=""):
    """The path of each JSON key, with the type of what it holds."""
    if isinstance(value, dict):
        for key, member in value.items():
            kind = "number" if type(member) in (int, float) else type(member).__name__
            yield f"{path}.{key} exists"
            if member is not None:
                yield f"{path}.{key} holds a {kind}"
            yield from keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        for member in value:
            yield from keys(member, f"{path}[]")


if __name__ == "__main__":
    print(*facts(), sep="\n")
