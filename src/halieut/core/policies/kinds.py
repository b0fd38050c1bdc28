"""What every policy has, and the kinds whose terms are fixed in advance."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, Field

from halieut.core.calendar import MONTH_OF_DAY, MONTH_STARTS, day_of_year
from halieut.core.errors import InputError, require_known
from halieut.core.messages import N_, _, current_language, exact, listed, percent
from halieut.core.parameters import (
    Names,
    NonNegative,
    Number,
    Parameter,
    Section,
    Share,
    Year,
)


@dataclass(frozen=True)
class Targets:
    """What the policies of one scenario may name. A model that has no such thing leaves it out."""

    fleets: Sequence[str] = ()
    areas: Sequence[str] = ()
    stocks: Sequence[str] = ()
    area_groups: Mapping[str, Sequence[str]] | None = None  # a zone's name stands for its areas
    fleet_noun: str = N_("The fleet")


def _real_date(date: str) -> str:
    day_of_year(date)
    return date


Date = Annotated[str, AfterValidator(_real_date)]


def _written_out(date: str) -> str:
    from babel.dates import get_month_names

    day = day_of_year(date)
    month = int(MONTH_OF_DAY[day])
    name = get_month_names(locale=current_language())[month + 1]
    if day == MONTH_STARTS[month]:
        return _("1 {month}", month=name)
    return f"{day - MONTH_STARTS[month] + 1} {name}"


class Policy(Section):
    kind: ClassVar[str]
    label: ClassVar[str]
    is_limit: ClassVar[bool] = False  # results say in which years it was binding

    fleets: Annotated[
        Names | None,
        Parameter(N_("Fleets"), "", N_("The fleets or gears concerned. Left out: all.")),
    ] = None
    from_year: Annotated[
        Year | None, Parameter(N_("From year"), "", N_("The first year in force."))
    ] = None
    until_year: Annotated[
        Year | None, Parameter(N_("Until year"), "", N_("The last year in force."))
    ] = None

    def in_force(self, year: int) -> bool:
        return (self.from_year or 0) <= year and (
            self.until_year is None or year <= self.until_year
        )

    def check(self, targets: Targets) -> None:
        for name in self.fleets or ():
            require_known(name, targets.fleets, targets.fleet_noun, ("fleets",))
        if self.until_year is not None and self.until_year < (self.from_year or 0):
            raise InputError(_("This year comes before from_year."), ("until_year",))

    def describe(self, currency: str, label: Callable[[str], str] = str) -> str:
        """The rule in plain words."""
        parts = [self._terms(currency)]
        for key in ("areas", "stocks", "fleets"):
            if names := getattr(self, key, None):
                parts.append(_("for {names}", names=listed(map(label, names))))
        if self.from_year is not None:
            parts.append(_("from year {year}", year=self.from_year))
        if self.until_year is not None:
            parts.append(_("until year {year}", year=self.until_year))
        return ", ".join(parts)

    def _terms(self, currency: str) -> str:
        return _(self.label)


class Closure(Policy):
    kind = "closure"
    label = N_("Closure")

    start: Annotated[
        Date | None,
        Parameter(N_("First day closed"), N_("MM-DD"), N_("With no dates: closed all year.")),
    ] = None
    end: Annotated[
        Date | None,
        Parameter(N_("Last day closed"), N_("MM-DD"), N_("It may fall after the new year.")),
    ] = None
    areas: Annotated[
        Names | None, Parameter(N_("Areas"), "", N_("The areas closed. Left out: all."))
    ] = None

    def check(self, targets: Targets) -> None:
        super().check(targets)
        if (self.start is None) != (self.end is None):
            cause = _("Give both start and end, or neither to close all year.")
            raise InputError(cause, ("end" if self.start else "start",))
        known = [*targets.areas, *(targets.area_groups or ())]
        for name in self.areas or ():
            require_known(name, known, N_("The area"), ("areas",))

    def _terms(self, currency: str) -> str:
        if self.start is None or self.end is None:
            return _("Closed all year")
        start, end = _written_out(self.start), _written_out(self.end)
        return _("Closed from {start} to {end}", start=start, end=end)


class Quota(Policy):
    kind = "quota"
    label = N_("Quota")
    is_limit = True

    tonnes: Annotated[
        NonNegative,
        Parameter(N_("Quota"), N_("t a year"), N_("Shared by the fleets concerned; met exactly.")),
    ]
    stocks: Annotated[
        Names | None, Parameter(N_("Stocks"), "", N_("The stocks counted. Left out: all."))
    ] = None
    basis: Annotated[
        Literal["catch", "sales"],
        Parameter(
            N_("Counted on"),
            "",
            N_("All that is caught, or only what is sold."),
            choices=(N_("Catch"), N_("Sales")),
        ),
    ] = "catch"

    def check(self, targets: Targets) -> None:
        super().check(targets)
        for name in self.stocks or ():
            require_known(name, targets.stocks, N_("The stock"), ("stocks",))

    def _terms(self, currency: str) -> str:
        if self.basis == "sales":
            return _("At most {tonnes} t sold a year", tonnes=exact(self.tonnes))
        return _("At most {tonnes} t caught a year", tonnes=exact(self.tonnes))


class MinSize(Policy):
    kind = "min_size"
    label = N_("Minimum size")

    cm: Annotated[
        float,
        Field(ge=0, le=10_000),
        Parameter(N_("Minimum size"), "cm", N_("Smaller animals may not be taken.")),
    ]
    compliance: Annotated[
        Share,
        Parameter(
            N_("Compliance"), "", N_("The share of fishing mortality below that size that stops.")
        ),
    ] = 1.0

    def _terms(self, currency: str) -> str:
        terms = _("Nothing under {cm} cm", cm=exact(self.cm))
        if self.compliance < 1:
            terms += " " + _("({share} compliance)", share=percent(self.compliance))
        return terms


class LicenceCap(Policy):
    kind = "licence_cap"
    label = N_("Licence cap")
    is_limit = True

    fishers: Annotated[
        NonNegative,
        Parameter(N_("Licences"), N_("fishers"), N_("The most who may take part, in all.")),
    ]

    def _terms(self, currency: str) -> str:
        return _("At most {count} fishers", count=exact(self.fishers))


class LicenceFee(Policy):
    kind = "licence_fee"
    label = N_("Licence fee")

    per_fisher: Annotated[
        NonNegative,
        Parameter(
            N_("Licence fee"), N_("{currency} a year"), N_("Paid by each fisher to the state.")
        ),
    ]

    def _terms(self, currency: str) -> str:
        amount = f"{exact(self.per_fisher)} {currency}"
        return _("A licence fee of {amount} a year", amount=amount)


class LandingTax(Policy):
    kind = "landing_tax"
    label = N_("Landing tax")

    per_tonne: Annotated[
        Number,
        Parameter(
            N_("Landing tax"),
            N_("{currency} a tonne"),
            N_("Paid by fishers on their catch. A negative tax is a subsidy."),
        ),
    ]

    def _terms(self, currency: str) -> str:
        amount = f"{exact(abs(self.per_tonne))} {currency}"
        if self.per_tonne < 0:
            return _("A subsidy of {amount} a tonne", amount=amount)
        return _("A tax of {amount} a tonne", amount=amount)
