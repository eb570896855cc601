"""The report as one self-contained web page."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from efx.errors import InputError
from efx.phrases import counted, printable
from efx.report import guarantee
from efx.report.amounts import share
from efx.report.answers import WordedVerdict, advice, answers
from efx.report.envy import Envy, Views
from efx.report.leftovers import Leftovers
from efx.report.money import transfers
from efx.report.personal import AgentSentences
from efx.report.source import Source
from efx.report.voice import Voice
from efx.result import BY_PAYMENTS, AllocationResult
from efx.sheets.reading import Reading

# These keep the page quick to open, whatever the size of the instance.
_MOST_ENVIES = 20_000
_MOST_MAPPED = 150

_SHADES = 5
_MANY = 12  # people, above which the cards are brief


@dataclass(frozen=True)
class _Card:
    name: str
    value: Fraction
    total: Fraction
    goods: list[tuple[str, str]]  # each with its value, or its place in her ranking
    envies: list[Envy]
    explanations: list[str]  # of the first few envies
    envy_count: int
    runner_up: tuple[str, str] | None  # the best other bundle, where she envies none
    payment: Fraction
    with_cash: str | None
    limits: str | None
    shares: list[WordedVerdict]
    otherwise: list[str]


@dataclass(frozen=True)
class _Cell:
    figure: str
    style: str


def render_report(
    result: AllocationResult,
    reading: Reading | None = None,
    *,
    source: str = "",
    controls: Mapping[str, str] | None = None,
    stopped: bool = False,
) -> str:
    """Return a web page that explains an allocation to each person, as `--html` writes it.

    The page has no scripts and loads nothing, and names stay text. It reveals the agents' values.
    The time is proportional to agents × goods, and long lists are cut.

    Args:
        result: What `allocate` returned. With `explain=True` the page has the verdicts too.
        reading: What `read_valuations` returned, so that the page says how the file was read,
            repeats its warnings, and calls a score a score.
        source: A name for the valuations, such as that of their file.
        controls: For an interface of your own, the name of its control for each flag that the
            advice mentions, as in `{"--weak": "Waste nothing", "--prefer welfare": "Best"}`.
        stopped: The reader stopped the search, so the page does not say that time ran out.

    Raises:
        InputError: `result` is not a result of `allocate`, or `reading` is not a `Reading`.

    Examples:
        >>> import efx
        >>> page = render_report(efx.allocate({"Ann": {"car": 3}, "Bo": {"sofa": 1}}, explain=True))
        >>> "Fair (envy-free, and so EFX)" in page
        True
    """
    import jinja2

    if not (isinstance(result, AllocationResult) and isinstance(reading, Reading | None)):
        raise InputError("a report needs what allocate returned, and then what read_valuations did")
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("efx.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    allocation, verdicts = result.allocation, result.verdicts
    views = Views(allocation, result.weak or result.fairness == "weak EFX")
    read = Source.of(reading, allocation)
    voice = Voice(
        read.currency,
        in_cents=read.unit != "score",
        plain=True,
        command="" if result.method == "auto" or controls else "--method auto ",
        controls=controls or {},
        stopped=stopped,
    )
    environment.filters |= {"counted": counted, "printable": printable}
    environment.globals |= {"share": share, "voice": voice}
    leftovers = Leftovers(allocation, voice, result)
    personal, agents = AgentSentences(result, views, voice), range(len(views.columns))
    columns = views.holders[:_MOST_MAPPED]
    return environment.get_template("report.html").render(
        result=result,
        source=source,
        read=read,
        warnings=read.warnings_for(result.payments is not None),
        alarm=guarantee.NO_COMPLETE_EFX if result.no_complete_efx else None,
        verdict=guarantee.verdict(result, views, voice),
        short=guarantee.falls_short(result),
        completeness=leftovers.sentences(),
        partial=leftovers.withheld,
        terms=views.instance.terms,
        transfers=transfers(allocation, result.payments or {}, voice),
        welfare=[
            guarantee.welfare_figure(result, read.unit, voice),
            *guarantee.welfare(result, leftovers.withheld, voice),
        ],
        answers=answers(allocation, verdicts, voice) if verdicts else [],
        advice=advice(allocation, verdicts, voice) if verdicts else [],
        paid=any((result.payments or {}).values()),
        limited=bool(views.instance.limits),
        goods=len(views.instance.goods),
        cards=[_card(result, views, personal, read, voice, agent) for agent in agents],
        many=len(agents) > _MANY,
        columns=columns,
        heat=[_heat_row(views, read, voice, agent, columns) for agent in agents[:_MOST_MAPPED]],
        heat_is_cut=len(agents) > _MOST_MAPPED,
    )


def _card(
    result: AllocationResult,
    views: Views,
    personal: AgentSentences,
    read: Source,
    voice: Voice,
    agent: int,
) -> _Card:
    agents, goods = views.instance.agents, views.instance.goods
    with_cash = personal.with_cash(agent)
    # Where only the cash makes it fair, the test on single goods would explain nothing.
    envied = [] if result.fairness == BY_PAYMENTS and with_cash else views.envied_by(agent)
    other = None if envied else views.best_other(agent)
    held = sorted(views.columns[agent], key=lambda good: -views.worth_of_good(agent, good))
    figures = (
        views.choice(agent, g) if read.ranked else voice.value(views.worth_of_good(agent, g))
        for g in held
    )
    envies = [views.envy(agent, j) for j in envied[: max(_MOST_ENVIES // len(agents), 1)]]
    told = zip(envies[: 1 if len(agents) > _MANY else 3], envied, strict=False)

    def compared(holder: int) -> str:
        choices = [_as_choice(views, read, agent, each) for each in (holder, agent)]
        if all(choices):
            return ", against ".join(choices)
        return voice.against(views.worth(agent, holder), views.worth(agent, agent))

    return _Card(
        name=printable(agents[agent]),
        value=views.worth(agent, agent),
        total=views.worth_of_all(agent),
        goods=[(printable(goods[g]), figure) for g, figure in zip(held, figures, strict=True)],
        envies=envies,
        explanations=[
            envy.explain(result.epsilon, voice, compared(j) * envy.single) for envy, j in told
        ],
        envy_count=len(envied),
        runner_up=None if other is None else (printable(agents[other]), compared(other)),
        payment=result.payments[agents[agent]] if result.payments else Fraction(0),
        with_cash=with_cash,
        limits=personal.limits(agent),
        shares=personal.shares(agent),
        otherwise=personal.otherwise(agent),
    )


def _as_choice(views: Views, read: Source, agent: int, holder: int) -> str:
    """A bundle's place in her ranking, if it is one good and its score is not scaled or barred."""
    goods = views.columns[holder]
    if not read.ranked or len(goods) != 1:
        return ""
    stated = views.instance.value(views.instance.agents[agent], [views.instance.goods[goods[0]]])
    return views.choice(agent, goods[0]) if views.worth(agent, holder) == stated else ""


def _heat_row(
    views: Views, read: Source, voice: Voice, agent: int, holders: list[int]
) -> list[_Cell]:
    """Shades are relative to her own bundle, since two agents' values cannot be compared."""
    own, envied = views.worth(agent, agent), set(views.envied_by(agent))
    choices = [_as_choice(views, read, agent, holder) for holder in holders]
    are_choices, cells = all(choices), []
    for holder, choice in zip(holders, choices, strict=True):
        value = views.worth(agent, holder)
        if holder == agent:
            style = "own"
        elif holder in envied:
            style = "envied"
        else:
            low, high = sorted((value, own))
            style = f"shade{math.ceil(low * _SHADES / high) if high else 0}"
        cells.append(_Cell(choice if are_choices else voice.value(value), style))
    return cells
