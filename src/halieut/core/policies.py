"""Management rules, as users write them. `rules.py` turns them into arrays."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field

from halieut.core.calendar import MONTH_OF_DAY, MONTH_STARTS, day_of_year
from halieut.core.errors import InputError, require_known
from halieut.core.messages import N_, _, current_language, exact, listed, percent
from halieut.core.parameters import (
    Names,
    NonNegative,
    Number,
    Parameter,
    Positive,
    Section,
    Share,
    When,
    Year,
    values_in_use,
)
from halieut.core.validation import validate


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


_BY_INDEX = When("rule", "index_target", "index_slope")
_OBSERVES = When("rule", "index_target", "index_slope", "hockey_stick")
_HOCKEY_STICK = When("rule", "hockey_stick")
_KNOWN = When("estimator", "known")
_ASSESSED = When("estimator", "dynamic", "state-space")
_Error = Annotated[float, Field(ge=0, le=3)]
_Ratio = Annotated[float, Field(ge=0, le=100)]
_RULES = {
    "constant_catch": N_("A constant quota of {tonnes} t"),
    "index_target": N_("A quota that steers the index to a target, from {tonnes} t"),
    "index_slope": N_("A quota that follows the index's trend, from {tonnes} t"),
    "hockey_stick": N_("A quota by the hockey-stick rule, from {tonnes} t"),
}


class HarvestRule(Quota):
    """A quota that `studies/harvest_rules.py` sets anew each year."""

    kind = "harvest_rule"
    label = N_("Harvest rule")

    rule: Annotated[
        Literal["constant_catch", "index_target", "index_slope", "hockey_stick"],
        Parameter(
            N_("Rule"),
            "",
            N_("How each year's quota is worked out."),
            choices=(
                N_("Constant catch"),
                N_("Index target"),
                N_("Index trend"),
                N_("Hockey stick"),
            ),
        ),
    ]
    tonnes: Annotated[
        NonNegative,
        Parameter(
            N_("First quota"),
            N_("t a year"),
            N_("The rule starts from it, and keeps it until it has data."),
        ),
    ]
    implementation_error: Annotated[
        _Error,
        Parameter(
            N_("Implementation error"),
            "",
            N_("The log standard deviation of the catch allowed around the quota."),
        ),
    ] = 0.0
    index_error: Annotated[
        _Error,
        Parameter(
            N_("Index error"),
            "",
            N_("The log standard deviation of the observed biomass."),
            _OBSERVES,
        ),
    ] = 0.0
    delay: Annotated[
        int,
        Field(ge=1, le=100),
        Parameter(
            N_("Delay"),
            N_("years"),
            N_("From the last year observed to the year of the quota."),
            _OBSERVES,
        ),
    ] = 1
    max_change: Annotated[
        Share | None,
        Parameter(
            N_("Greatest change"),
            "",
            N_("The share by which the quota may move in a year. Left out: any."),
            _OBSERVES,
            optional=True,
        ),
    ] = None
    window: Annotated[
        int,
        Field(ge=1, le=100),
        Parameter(
            N_("Window"),
            N_("years"),
            N_("How many recent values of the index are used."),
            _BY_INDEX,
        ),
    ] = 3
    gain: Annotated[
        _Ratio,
        Parameter(N_("Gain"), "", N_("How strongly the quota answers to the index."), _BY_INDEX),
    ] = 1.0
    target: Annotated[
        float,
        Field(gt=0, le=1e6),
        Parameter(
            N_("Index target"),
            "",
            N_("As a multiple of the index in the run's first year."),
            When("rule", "index_target"),
        ),
    ] = 1.0
    trigger: Annotated[
        _Ratio,
        Parameter(
            N_("Trigger"), "B/Bmsy", N_("Below it, fishing mortality is cut."), _HOCKEY_STICK
        ),
    ] = 0.5
    limit: Annotated[
        _Ratio, Parameter(N_("Limit"), "B/Bmsy", N_("Below it, fishing stops."), _HOCKEY_STICK)
    ] = 0.3
    fmsy_share: Annotated[
        _Ratio,
        Parameter(
            N_("Share of Fmsy"),
            "",
            N_("The fishing mortality aimed at, above the trigger."),
            _HOCKEY_STICK,
        ),
    ] = 1.0
    estimator: Annotated[
        Literal["dynamic", "state-space", "known"],
        Parameter(
            N_("Estimator"),
            "",
            N_("An assessment each year, or reference points that are known."),
            _HOCKEY_STICK,
            choices=(N_("Dynamic"), N_("State-space"), N_("Known values")),
        ),
    ] = "dynamic"
    bmsy: Annotated[
        Positive | None,
        Parameter("Bmsy", "t", N_("The biomass that gives the greatest yield."), _KNOWN),
    ] = None
    fmsy: Annotated[
        Positive | None,
        Parameter("Fmsy", N_("per year"), N_("Catch over biomass at that yield."), _KNOWN),
    ] = None
    assessment_model: Annotated[
        Literal["schaefer", "fox", "pella-tomlinson"],
        Parameter(
            N_("Assessment model"),
            "",
            N_("The production curve that is fitted."),
            _ASSESSED,
            choices=("Schaefer", "Fox", "Pella-Tomlinson"),
        ),
    ] = "schaefer"
    initial_biomass_ratio: Annotated[
        float,
        Field(gt=0, le=2),
        Parameter(
            N_("Assumed first biomass"),
            "B/K",
            N_("What the assessment takes the stock to have been in the run's first year."),
            When("estimator", "dynamic"),
        ),
    ] = 1.0
    fewest_years: Annotated[
        int,
        Field(ge=5, le=1000),
        Parameter(
            N_("Fewest years"),
            N_("years"),
            N_("The data needed before the first assessment."),
            _ASSESSED,
        ),
    ] = 8
    catch_error: Annotated[
        _Error,
        Parameter(
            N_("Catch error"),
            "",
            N_("The log standard deviation of the reported catch."),
            _ASSESSED,
        ),
    ] = 0.0

    @property
    def assesses(self) -> bool:
        return self.rule == "hockey_stick" and self.estimator != "known"

    def check(self, targets: Targets) -> None:
        super().check(targets)
        if self.limit >= self.trigger:
            raise InputError(_("This must be below the trigger."), ("limit",))
        if self.rule == "index_slope" and self.window < 2:
            raise InputError(_("A trend needs at least two years."), ("window",))

    def _terms(self, currency: str) -> str:
        return _(_RULES[self.rule], tonnes=exact(self.tonnes))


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


KINDS: dict[str, type[Policy]] = {
    policy.kind: policy
    for policy in (Closure, Quota, MinSize, LicenceCap, LicenceFee, LandingTax, HarvestRule)
}


def supported_kinds(declared: Collection[str]) -> list[str]:
    """A model that takes a quota takes a harvest rule too."""
    return [
        kind
        for kind in KINDS
        if kind in declared or (kind == HarvestRule.kind and Quota.kind in declared)
    ]


def read_policy(table: dict[str, Any]) -> Policy:
    if "kind" not in table:
        cause = _("Say which kind of policy this is: {kinds}.", kinds=", ".join(KINDS))
        raise InputError(cause, ("kind",))
    require_known(table["kind"], KINDS, N_("The kind of policy"), ("kind",))
    return validate(KINDS[table["kind"]], {k: v for k, v in table.items() if k != "kind"})


def policy_document(policy: Policy) -> dict[str, Any]:
    values = values_in_use(policy)
    own_keys_first = sorted(values, key=lambda key: key in Policy.model_fields)
    return {"kind": policy.kind} | {key: values[key] for key in own_keys_first}
