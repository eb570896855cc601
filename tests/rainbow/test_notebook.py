"""What a notebook shows. It calls `_repr_svg_` and `_repr_html_`, and falls back on None."""

from base64 import b64decode
from dataclasses import dataclass
from xml.etree import ElementTree

import pytest

from rainbow import InputError, PartiteDigraph, anneal_witness, draw_graph, generate_graph
from rainbow.notebook import ShownAsTable


@dataclass(frozen=True)
class Sample(ShownAsTable):
    name: str
    members: tuple = ()
    _hidden: int = 0

    @property
    def count(self):
        return len(self.members)


def cells(result):
    table = ElementTree.fromstring(result._repr_html_())
    return {row.find("th").text: row.find("td") for row in table.findall("tr")}


def test_a_drawing_needs_no_file_and_saves_the_same_figure(tmp_path):
    graph = generate_graph("cyclic", 2)
    assert draw_graph(graph, tmp_path / "direct.svg") is None
    draw_graph(graph).save(tmp_path / "later.svg")
    (saved,) = {path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert saved == draw_graph(graph)._repr_svg_() == graph._repr_svg_()


def test_a_cycle_in_the_place_of_the_path_is_explained():
    with pytest.raises(InputError, match="cycle="):
        draw_graph(generate_graph("cyclic", 1, 2), [(0, 0), (1, 0)])


def test_a_large_graph_is_neither_drawn_nor_read():
    lazy = PartiteDigraph.from_function([10**6] * 1000, lambda v, j: pytest.fail("was read"))
    assert lazy._repr_svg_() is None and generate_graph("cyclic", 2, 40)._repr_svg_() is None


def test_a_result_shows_its_fields_and_its_graph():
    result = anneal_witness([2, 2])
    shown = cells(result)
    assert [shown[name][0].text for name in ("status", "cycles")] == ["found", "0"]
    picture = shown["graph"].find("img").get("src").partition(",")[2]
    assert b64decode(picture).decode() == draw_graph(result.graph).svg()


def test_text_stays_text_and_a_long_list_is_cut_short():
    shown = cells(Sample("<b>&", tuple(Sample(f"<{n}>") for n in range(1012))))
    assert list(shown) == ["name", "members", "count"] and shown["name"][0].text == "<b>&"
    firsts = ["".join(row[0].itertext()) for row in shown["members"].find("table")]
    assert firsts == ["name", *(f"<{n}>" for n in range(10)), "and 1,002 more"]
