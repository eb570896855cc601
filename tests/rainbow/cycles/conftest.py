import pytest

from rainbow.cycles.exact import kernel_runner, pieces, small_graphs, stages, subsets


@pytest.fixture(params=["small", "interpreted", "compiled", "pieces", "table", "solver"])
def engine(request, monkeypatch):
    """Starves the earlier stages of the exact finder, so that small graphs reach the later ones."""
    if request.param == "small":
        return
    monkeypatch.setattr(small_graphs, "MOST_VERTICES", -1)
    monkeypatch.setattr(pieces, "_FEW", 0)
    if request.param == "compiled":
        kernel_runner._compilation().result()
        monkeypatch.setattr(kernel_runner, "_COMPILED_FUEL", 7)
        return
    monkeypatch.setattr(kernel_runner, "_compiled", {})
    monkeypatch.setattr(kernel_runner, "INTERPRETED_SECONDS", float("inf"))
    if request.param == "interpreted":
        return
    monkeypatch.setattr(stages, "LEAST_SWEEP_STEPS", 0)
    monkeypatch.setattr(stages, "_FIRST_STEPS_PER_ARC", 0)
    monkeypatch.setattr(stages, "_STEPS_PER_ARC", 0)
    if request.param == "pieces":
        monkeypatch.setattr(pieces, "_DENSE", 0)
        monkeypatch.setattr(pieces, "_THIN", 1)
        return
    sweep = stages._Descent._sweep
    monkeypatch.setattr(
        stages._Descent,
        "_sweep",
        lambda self, starts, _, more: sweep(self, starts, -(10**9), more),
    )
    monkeypatch.setattr(subsets, "cost", lambda _: 0 if request.param == "table" else float("inf"))
    monkeypatch.setattr(stages, "SOLVER_PRICE", 0)
    monkeypatch.setattr(stages, "SOLVER_PRICE_OF_ARCS", 0)
