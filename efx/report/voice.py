"""How a report speaks to its reader: of money, of people, and of the options that she has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from efx.phrases import counted
from efx.report.amounts import amounts, cash, with_currency


@dataclass(frozen=True)
class Voice:
    """The defaults are for a terminal.

    >>> Voice().add("--min-goods", 1), Voice(controls={"--fill": "Fill all"}).add("--fill")
    ('add --min-goods 1', 'choose “Fill all”')
    >>> Voice("€").values(Fraction(700_001, 2), Fraction(40)), Voice().value(Fraction(1, 2))
    (['€350,000.50', '€40'], '0.5')
    """

    currency: str = ""
    in_cents: bool = False  # 0.5 is written 0.50, even without a currency
    plain: bool = False  # no economists' words
    command: str = ""  # goes before a flag that offers another split
    controls: Mapping[str, str] = field(default_factory=dict)
    stopped: bool = False

    def values(self, *values: Fraction) -> list[str]:
        """Figures that are compared with each other."""
        is_money = self.in_cents or self.currency
        return [
            with_currency(text + "0" * bool(is_money and text[-2:-1] == "."), self.currency)
            for text in amounts(*values)
        ]

    def value(self, value: Fraction) -> str:
        return self.values(value)[0]

    def against(self, *values: Fraction) -> str:
        return " against ".join(self.values(*values))

    def cash(self, value: Fraction) -> str:
        return cash(value, currency=self.currency)

    def people(self, count: int) -> str:
        if not self.plain:
            return counted(count, "agent")
        return f"{count:,} {'person' if count == 1 else 'people'}"

    @property
    def welfare(self) -> str:
        return "group score" if self.plain else "Nash welfare"

    @property
    def seat(self) -> str:
        return "place" if self.plain else "seat"

    def option(self, flag: str) -> str:
        return f"“{self.controls[flag]}”" if flag in self.controls else flag

    def add(self, flag: str, number: int | None = None) -> str:
        if flag in self.controls:
            return f"choose {self.option(flag)}"
        return f"add {flag}" + f" {number}" * (number is not None)

    @property
    def allow_more(self) -> str:
        more = "Allow more time" if self.controls else "Allow more"
        return f"{more} with {self.option('--time-limit')}."
