"""Drawing many distinct witnesses."""

from itertools import islice, permutations, product

import pytest
from click.testing import CliRunner

import rainbow.cli.sample
from rainbow import InputError, sample_witnesses
from rainbow.cli import main
from rainbow.formats import digraph6
from tests.rainbow.explore.counting import is_bijective, rainbow_cycles


def least_labelling(graph):
    k, d, edges = len(graph.sizes), graph.sizes[0], graph.edges
    return min(
        tuple(sorted((order[i], moves[i][x], order[j], moves[j][y]) for (i, x), (j, y) in edges))
        for order in permutations(range(k))
        for moves in product(permutations(range(d)), repeat=k)
    )


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)))


def test_a_small_size_is_exhausted_and_a_warning_says_so():
    with pytest.warns(UserWarning, match="only 64 of 100 witnesses: 1,000,000 steps"):
        graphs = list(sample_witnesses([3, 3, 3], 100))
    assert len(set(map(least_labelling, graphs))) == 64
    assert not any(map(rainbow_cycles, graphs))


def test_the_seed_decides_the_sample_and_a_shorter_one_is_its_beginning():
    first, other = (list(sample_witnesses([4, 5, 4, 4], 5, seed=seed)) for seed in (3, 2**70))
    assert first == list(islice(sample_witnesses([4, 5, 4, 4], 10**9, seed=3), 5)) != other


def test_the_variant_and_the_conditions_are_kept():
    edge = (0, 0), (1, 2)
    graphs = list(sample_witnesses([4] * 5, 9, permutation=True, containing=[edge], length_bound=3))
    assert len(graphs) == 9
    assert all(is_bijective(g) and g.has_edge(*edge) and not rainbow_cycles(g, 3) for g in graphs)


@pytest.mark.parametrize(
    ("limit", "cause"), [({"steps": 500}, "500 steps"), ({"time_limit": 0}, "time ran out")]
)
def test_sizes_with_no_witness_give_none(limit, cause):
    with pytest.warns(UserWarning, match=f"only 0 of 1 .*{cause}"):
        assert list(sample_witnesses([2, 2, 2], 1, **limit)) == []


@pytest.mark.parametrize(
    "wrong", [{"sizes": [2] * 13}, {"count": -1}, {"seed": 0.5}, {"steps": 0}, {"time_limit": -1}]
)
def test_bad_arguments_are_refused_at_the_call(wrong):
    with pytest.raises(InputError):
        sample_witnesses(**{"sizes": [2, 2], "count": 1, **wrong})


def test_the_command_writes_the_same_graphs_for_check_to_read(tmp_path):
    words = "sample", "-d", 4, "-k", 4, "-n", 6
    piped, saved = run(*words), run(*words, "-o", tmp_path / "w.d6")
    assert piped.exit_code == saved.exit_code == 0
    assert piped.stdout == (tmp_path / "w.d6").read_text()
    assert list(digraph6.parse(piped.stdout.splitlines())) == list(sample_witnesses([4] * 4, 6))
    assert run("check", tmp_path / "w.d6").stdout.count("A witness") == 6


def test_a_short_sample_is_kept_and_exits_with_3(tmp_path, monkeypatch):
    result = run("sample", "-d", 2, "-k", 2, "-n", 2, "--steps", 5000)
    assert (result.exit_code, result.stdout.count("&")) == (3, 1) and "only 1 of 2" in result.stderr

    def interrupted(sizes, *_, **__):
        yield from sample_witnesses(sizes, 2)
        raise KeyboardInterrupt

    monkeypatch.setattr(rainbow.cli.sample, "sample_witnesses", interrupted)
    assert run("sample", "-d", 4, "-k", 4, "-n", 9, "-o", tmp_path / "w.d6").exit_code == 3
    assert (tmp_path / "w.d6").read_text().count("&") == 2


def test_an_empty_sample_leaves_an_old_file_alone(tmp_path):
    (tmp_path / "w.d6").write_text("old")
    result = run("sample", "-d", 2, "-k", 3, "-n", 1, "--steps", 9, "-o", tmp_path / "w.d6")
    assert result.exit_code == 3 and "only 0 of 1" in result.stderr
    assert (tmp_path / "w.d6").read_text() == "old"
