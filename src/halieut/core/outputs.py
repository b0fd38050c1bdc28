"""How a model declares its outputs, what causes them, and what must balance."""

from collections import namedtuple
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any, Literal

from halieut.core.messages import N_, _

Detail = Literal["yearly", "steps", "full"]

# The first columns of every model's annual table, and the outputs that fill them.
COMMON = {
    "biomass": N_("Biomass"),
    "catch": N_("Catch"),
    "effort": N_("Effort"),
    "fishers": N_("Fishers"),
    "revenue": N_("Revenue"),
    "cost": N_("Cost"),
    "profit": N_("Profit"),
}
MONEY = "{currency}"


class Kept(Enum):
    """How finely an output is recorded, at each level of a scenario's `detail`."""

    MAIN = auto()  # by step, unless detail is "yearly"
    BREAKDOWN = auto()  # by year, unless detail is "full"
    YEARLY = auto()  # always by year
    ON_REQUEST = auto()  # by step if detail is "full", else not at all
    NEVER = auto()  # a link in the chain of causes, declared for `explain`

    def at(self, detail: Detail) -> Literal["step", "year"] | None:
        if self is Kept.NEVER or (self is Kept.ON_REQUEST and detail != "full"):
            return None
        if self is Kept.YEARLY or detail == "yearly":
            return "year"
        return "step" if detail == "full" or self is Kept.MAIN else "year"


@dataclass(frozen=True)
class Ratio:
    """An output that is one total over another, whatever it is added up over."""

    numerator: str
    denominator: str
    if_empty: float = 0.0


@dataclass(frozen=True)
class Output:
    """One result of a model.

    It depends on other outputs (`causes`), on `parameters` such as `gears.*.bait_cost`, and on
    kinds of `policies`. Each of the three is a list of names with spaces between them.

    A kernel adds each step's value to the output's row, and means are divided afterwards. It
    assigns a "last" output instead. It never writes a `Ratio`.
    """

    name: str
    label: str
    unit: str
    _: KW_ONLY
    dims: tuple[str, ...] = ()
    over_year: Literal["sum", "mean", "last"] | Ratio = "sum"
    kept: Kept = Kept.BREAKDOWN
    signed: bool = False  # may be negative
    additive: bool = True  # its total over `dims` has a meaning
    may_be_empty: bool = False  # NaN where it has no meaning, such as profit with no fishers
    annual: bool = False  # has a column in the annual table, after the common ones
    skippable: bool = False  # the kernel writes it only if it has rows, so a study may leave it out
    causes: str = ""
    parameters: str = ""
    policies: str = ""

    @property
    def is_written(self) -> bool:
        return self.kept is not Kept.NEVER and not isinstance(self.over_year, Ratio)


@dataclass(frozen=True)
class Balance:
    """At every step, gains less losses equal the change in stocks (or nothing, if there are none).

    Stocks are outputs measured at the end of the step. The tests hold every model to these.
    """

    gains: tuple[str, ...]
    losses: tuple[str, ...]
    stocks: tuple[str, ...] = ()


def records_type(outputs: Iterable[Output], module: str) -> Any:
    """The tuple of arrays that a kernel writes to. Keep it as `Records` in `module`."""
    names = [output.name for output in outputs if output.is_written]
    return namedtuple("Records", names, module=module)


def unit_text(unit: str, currency: str) -> str:
    """Translate a declared unit, and put the scenario's currency in it."""
    return _(unit, currency=currency) if unit else ""
