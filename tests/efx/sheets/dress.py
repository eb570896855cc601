"""Random true instances, written out plainly or dressed as people's sheets are.

The names and headings are model-written. Many of them are on purpose in no list of the reader's.
"""

import csv
import io
import random
from dataclasses import dataclass, field
from itertools import pairwise

from efx import Instance


def _lists(text):
    return [line.strip().split(", ") for line in text.strip().splitlines()]


PEOPLE = [
    *_lists("""
    Ann, Bo, Cy, Di, Ed, Flo, Gus, Hal, Ivy, Jo, Kit, Lou, Max, Ned, Rose, Sam, Tess, Will
    Alice, Benjamin, Charlotte, Daniel, Eleanor, Frank, Grace, Henry, Isobel, Jasper, Merritt
    Priya, Wei, Olu, Fatima, Mateo, Yuki, Svetlana, Kwame, Siobhán, Nokwanda, Ngoc, Rashid, Zoë
    Jana, Petr, Tomáš, Lucie, Vojtěch, Eliška, Zbyněk, Ayşe, Mehmet, Çağla, Jürgen, Käthe
    Ann Lee, Raj Patel, Mia Novak, Omar Haddad, Lea Weber, Tom Price, Ines Costa, Bryn Young
    """),
    [f"Agent {n}" for n in range(1, 13)],
    [f"s{n}" for n in range(101, 113)],
    [*"ABCDEFGHIJ"],
]
GOODS = [
    *_lists("""
    piano, car, ring, clock, cottage, painting, dining set, sofa, phone, shares, kayak, telescope
    House, Boat, Grand piano, Stamp album, Dad's watch, Tea set, Quilt, Bike, Tools, Vinyl, Tent
    Bees, Tides, Maps, Robots, Volcanoes, Origami, Chess, Climate, Logic, Poetry, Game theory
    Klavier, Standuhr, Truhe, Sekretär, Porzellan, Münzen, Nähmaschine, Werkbank, Akkordeon
    skříň, kolo, obraz, housle, zahrada, knihovna, koberec, lustr, truhla, porcelán
    """),
    [f"Lot {n}" for n in range(1, 13)],
    [f"g{n}" for n in range(12)],
]
AGENT_CORNERS = ["", "Name", "Heir", "Student", "Erbe", "Jméno", "Osaleja"]
GOOD_CORNERS = ["Item", "Description", "Gegenstand", "Předmět", "Objet"]
ID_HEADINGS = ["Student ID", "Matrikelnummer", "UČO", "Neptun", "Badge", "Kood"]
NUMBER_HEADINGS = ["#", "No.", "Lfd. Nr.", "", "Jrk", "Eil."]
APPRAISALS = [
    "Appraised value",
    "Schätzwert",
    "Guide price",
    "Valor de tasación",
    "Hinnanguline väärtus",
    "Matsverð (kr)",
]
TOTALS = ["Total", "Summe", "Celkem", "", "Kokku", "Samtals"]
AVERAGES = ["Average", "Moyenne", "Keskmine", "Meðaltal"]
REMARKS = ["Notes", "Bemerkung", "Märkused", "Where"]
CHOICES = ["{}. Wahl", "Choice {}", "Vœu {}", "Valik {}", "第{}志望"]
LONG_VALUES = ["bid", "Punkte", "Hinne", "rank", "Priorität", "Koht"]
SCALES = [["no", "maybe", "yes"], ["nein", "egal", "gern"], ["ei", "võib-olla", "jah"]]


def draw_values(rng, agents, goods):
    kind = rng.choice(["points", "ratings", "estate", "estate", "budget", "sparse", "cents"])
    if kind == "estate":
        worths = [10 ** rng.uniform(1.5, 5.3) for _ in range(goods)]
        digits = rng.choice([2, 2, 6])
        return [
            [round(float(f"{w * rng.uniform(0.6, 1.4):.{digits}g}")) for w in worths]
            for _ in range(agents)
        ]
    if kind == "budget":
        total = rng.choice([100, 1000])
        cuts = [sorted(rng.choices(range(total + 1), k=goods - 1)) for _ in range(agents)]
        return [[b - a for a, b in zip([0, *row], [*row, total], strict=True)] for row in cuts]
    top = rng.choice([5, 10]) if kind == "ratings" else rng.choice([100, 1000])

    def draw():
        if kind == "sparse" and rng.random() < 0.4:
            return 0
        return rng.randint(1, top * 100) / 100 if kind == "cents" else rng.randint(1, top)

    return [[draw() for _ in range(goods)] for _ in range(agents)]


def as_csv(rows, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode()


def draw_instance(rng, least=2, people=PEOPLE, things=GOODS):
    agents = rng.sample(rng.choice(people), rng.randint(least, 8))
    goods = rng.sample(rng.choice(things), rng.randint(least, 9))
    return agents, goods, draw_values(rng, len(agents), len(goods))


def plain_table(seed, people=PEOPLE, goods_down=False):
    rng = random.Random(seed)
    agents, goods, values = draw_instance(rng, people=people)
    rows = [[agent, *row] for agent, row in zip(agents, values, strict=True)]
    rows.insert(0, [rng.choice(["", *GOOD_CORNERS] if goods_down else AGENT_CORNERS), *goods])
    return as_csv(zip(*rows, strict=True) if goods_down else rows), Instance(values, agents, goods)


@dataclass
class Dressed:
    rows: list
    truth: Instance
    dresses: list = field(default_factory=list)
    options: dict = field(default_factory=dict)  # that its owner gives unasked
    content: bytes = b""
    spoiled: str = ""  # the cell, such as "C3"
    added: str = ""  # the column, such as "column D"


def dressed_table(seed, spoil=False, add=False):
    rng = random.Random(seed)
    form = rng.choice([_across, _across, _down, _down, _long, _choices])
    sheet = form(rng, *draw_instance(rng, least=3))
    if add:
        _add_unknown(rng, sheet)
    if spoil:
        row, column = _spoil(rng, sheet)
    if rng.random() < 0.2:
        sheet.rows[:0] = [["Our list"], []]
        sheet.dresses.append("title")
    if spoil:
        sheet.spoiled = f"{chr(65 + column)}{row + 1 + 2 * ('title' in sheet.dresses)}"
    sheet.content = as_csv(sheet.rows, rng.choice(",;\t"))
    return sheet


def _header(sheet):
    return int("two header rows" in sheet.dresses)


def _add_unknown(rng, sheet):
    """A column under a made-up heading. Its numbers differ from values, as else nothing could."""
    heading = "".join(rng.choice("bdfgkmz") + rng.choice("aiou") for _ in range(3)).title()
    agents, goods = sheet.truth.agents, sheet.truth.goods
    count = len(sheet.rows) - 1 - _header(sheet)
    kinds = {
        "text": lambda: rng.choices(["north wing", "ask Uncle", "fragile"], k=count),
        "one word": lambda: rng.sample(["sold"] + [""] * (count - 1), count),
        "names": lambda: rng.choices(agents if "down" in sheet.dresses else goods, k=count),
        "fractions": lambda: rng.choices(["1/2", "1/4", "1/8"], k=count),
        "identifiers": lambda: [n * 10 + 3 for n in rng.sample(range(10**8, 10**9), count)],
    }
    if "across" in sheet.dresses and not {"averages", "seats"} & {*sheet.dresses}:
        cuts = sorted(rng.sample(range(1, 100), count - 1))
        kinds["shares"] = lambda: [(b - a) / 100 for a, b in pairwise([0, *cuts, 100])]
    kind = rng.choice(sorted(kinds))
    cells = [heading, *kinds[kind]()]
    _add_column(
        sheet, f"unknown {kind}", None, *(("", cells) if _header(sheet) else (heading, cells[1:]))
    )
    sheet.added = f"column {chr(64 + len(sheet.rows[0]))}"


def _spoil(rng, sheet):
    """Mistype one cell that holds a value, a rank or a choice, and return its indices."""
    header = sheet.rows[_header(sheet)]
    agents, goods = sheet.truth.agents, sheet.truth.goods
    down, across = (goods, agents) if "down" in sheet.dresses else (agents, goods)
    names = {*across, *(f"What about each? [{good}]" for good in goods)}
    names |= {choice.format(1) for choice in CHOICES} | {*LONG_VALUES}
    row, column = rng.choice(
        [
            (row, column)
            for row, cells in enumerate(sheet.rows)
            for column, heading in enumerate(header)
            if heading in names and row > _header(sheet) and {*down} & {*cells[:5]}
        ]
    )
    cell = sheet.rows[row][column]
    slips = ["?", "priceless", "1O", "#REF!", "-7", "12..5", "see note"]
    if "ranks" in sheet.dresses:
        slips += [33, 44] * 4
    if "choices" in sheet.dresses:
        slips = [f"{cell}.", cell.swapcase()]
    sheet.rows[row][column] = rng.choice(slips)
    return row, column


def _ranked(rng, agents, goods):
    """Each agent's goods in order, perhaps only the first few, and their scores."""
    depth = rng.choice([3, len(goods)])
    orders = [rng.sample(goods, depth) for _ in agents]
    return orders, _scores(orders, goods)


def _scores(orders, goods):
    top = min(len(orders[0]), len(goods) - 1)
    return [[top - order.index(g) if g in order else 0 for g in goods] for order in orders]


def _cells(rng, agents, goods, values):
    """The cells, what they stand for, and the name of that disguise."""
    kind = rng.choice(["values"] * 5 + ["ranks", "ranks", "marks", "words"])
    if kind == "ranks":
        orders, scores = _ranked(rng, agents, goods)
        return [[o.index(g) + 1 if g in o else "" for g in goods] for o in orders], scores, kind
    if kind == "values":
        return values, values, kind
    scale = ["", rng.choice("xX✓")] if kind == "marks" else rng.choice(SCALES)
    levels = [[rng.randrange(len(scale)) for _ in goods] for _ in agents]
    return [[scale[level] for level in row] for row in levels], levels, kind


def _add_column(sheet, dress, at, heading, cells):
    sheet.dresses.append(dress)
    for row, cell in zip(sheet.rows, [heading, *cells], strict=True):
        row.insert(len(row) if at is None else at, cell)


def _add_remarks(rng, sheet):
    texts = ["", "ask first", "needs repair", "12 High Street", "by the window", "see photo"]
    if rng.random() < 0.25:
        cells = rng.choices(texts, k=len(sheet.rows) - 1)
        _add_column(sheet, "remarks", None, rng.choice(REMARKS), cells)


def _add_numbers(rng, sheet):
    if rng.random() < 0.2:
        numbers = range(1, len(sheet.rows))
        _add_column(sheet, "running numbers", 0, rng.choice(NUMBER_HEADINGS), numbers)


def _add_respondents(rng, sheet):
    count = len(sheet.rows) - 1
    if rng.random() < 0.25:
        start = rng.choice([20_000, 4_410_000])
        ids = rng.sample(range(start, start + 999), count)
        _add_column(sheet, "identifiers", 1, rng.choice(ID_HEADINGS), ids)
    if rng.random() < 0.25:
        _add_column(sheet, "emails", 0, "E-post", [f"u{n}@example.org" for n in range(count)])
        times = [f"9/1/2025 10:{n:02}:00" for n in range(count)]
        _add_column(sheet, "times", 0, rng.choice(["Timestamp", "Ajatempel"]), times)


def _across(rng, agents, goods, values):
    cells, truth, kind = _cells(rng, agents, goods, values)
    question = rng.choice(["{}"] * 4 + ["What about each? [{}]"])
    rows = [[rng.choice(AGENT_CORNERS), *map(question.format, goods)]]
    rows += [[agent, *row] for agent, row in zip(agents, cells, strict=True)]
    sheet = Dressed(rows, Instance(truth, agents, goods), ["across", kind])
    if kind == "values" and rng.random() < 0.25:
        _add_column(sheet, "totals", None, rng.choice(TOTALS), [round(sum(r), 2) for r in values])
    _add_respondents(rng, sheet)
    _add_remarks(rng, sheet)
    _add_numbers(rng, sheet)
    if kind == "values" and rng.random() < 0.3:
        dress = rng.choice(["averages", "seats"])
        if dress == "averages":
            means = [round(sum(column) / len(agents), 2) for column in zip(*values, strict=True)]
            label, cells = rng.choice(AVERAGES), means
        else:
            label = rng.choice(["Capacity", "Plätze", "Kohtade arv"])
            cells = [rng.randint(1, 3) for _ in goods]
        under = dict(zip(map(question.format, goods), cells, strict=True))
        names = sheet.rows[1].index(agents[0])
        sheet.rows.append([under.get(heading, "") for heading in sheet.rows[0]])
        sheet.rows[-1][names] = label
        sheet.dresses.append(dress)
    return sheet


def _down(rng, agents, goods, values):
    cells, truth, kind = _cells(rng, agents, goods, values)
    # Between codes and codes, only the corner can tell which are the people.
    is_coded = agents[0] in PEOPLE[-3] + PEOPLE[-2] + PEOPLE[-1]
    rows = [[rng.choice(GOOD_CORNERS if is_coded else [*GOOD_CORNERS, "", "Ese"]), *agents]]
    rows += [[good, *column] for good, column in zip(goods, zip(*cells, strict=True), strict=True)]
    sheet = Dressed(rows, Instance(truth, agents, goods), ["down", kind])
    if rng.random() < 0.7:
        sheet.options["transpose"] = True
    if kind == "values" and rng.random() < 0.25:
        sheet.rows.append([rng.choice(TOTALS), *(round(sum(row), 2) for row in values)])
        sheet.dresses.append("totals")
    if kind == "values" and rng.random() < 0.35:
        guesses = [round(sum(r[1:]) / len(agents) * rng.uniform(0.8, 1.2)) for r in rows[1:]]
        _add_column(sheet, "appraisal", rng.choice([1, None]), rng.choice(APPRAISALS), guesses)
    _add_remarks(rng, sheet)
    _add_numbers(rng, sheet)
    if rng.random() < 0.2:
        top = ["Bids" if heading == agents[0] else "" for heading in sheet.rows[0]]
        sheet.rows.insert(0, top)
        sheet.dresses.append("two header rows")
    return sheet


def _long(rng, agents, goods, values):
    cells, truth, kind = _cells(rng, agents, goods, values)
    headings = rng.choice(
        [("reviewer", "paper", "bid"), ("Name", "Thema", "Punkte"), ("Osaleja", "Teema", "Hinne")]
    )
    if kind == "ranks":
        headings = (*headings[:2], rng.choice(["rank", "Priorität", "Koht"]))
    rows = [
        [agent, good, cell]
        for agent, row in zip(agents, cells, strict=True)
        for good, cell in zip(goods, row, strict=True)
    ]
    rows.insert(0, list(headings))
    if headings[0] != "Osaleja" and rng.random() < 0.5:
        rows = [[good, agent, cell] for agent, good, cell in rows]
    sheet = Dressed(rows, Instance(truth, agents, goods), ["long", kind])
    _add_remarks(rng, sheet)
    _add_numbers(rng, sheet)
    return sheet


def _choices(rng, agents, goods, _values):
    orders, _ = _ranked(rng, agents, goods)
    goods = [good for good in goods if any(good in order for order in orders)]
    scores = _scores(orders, goods)
    heading = rng.choice(CHOICES)
    rows = [[rng.choice(AGENT_CORNERS), *(heading.format(n + 1) for n in range(len(orders[0])))]]
    rows += [[agent, *order] for agent, order in zip(agents, orders, strict=True)]
    sheet = Dressed(rows, Instance(scores, agents, goods), ["choices"])
    _add_respondents(rng, sheet)
    _add_remarks(rng, sheet)
    _add_numbers(rng, sheet)
    return sheet


def values_of(instance, as_order=False):
    """The instance, whatever the order of its agents and goods. Of ranks, only the order counts."""
    values = {}
    for agent in instance.agents:
        own = {good: instance.value(agent, [good]) for good in instance.goods}
        levels = sorted({*own.values()})
        values |= {(agent, g): levels.index(v) if as_order else v for g, v in own.items()}
    return values
