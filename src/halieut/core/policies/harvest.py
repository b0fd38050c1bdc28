"""The harvest rule: a quota that answers to observations of the run."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.errors import InputError
from halieut.core.messages import N_, _, exact
from halieut.core.parameters import (
    NonNegative,
    Parameter,
    Positive,
    Share,
    When,
)
from halieut.core.policies.kinds import Quota, Targets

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
            N_("Trigger"), N_("B/Bmsy"), N_("Below it, fishing mortality is cut."), _HOCKEY_STICK
        ),
    ] = 0.5
    limit: Annotated[
        _Ratio, Parameter(N_("Limit"), N_("B/Bmsy"), N_("Below it, fishing stops."), _HOCKEY_STICK)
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
        Parameter(N_("Bmsy"), "t", N_("The biomass that gives the greatest yield."), _KNOWN),
    ] = None
    fmsy: Annotated[
        Positive | None,
        Parameter(N_("Fmsy"), N_("per year"), N_("Catch over biomass at that yield."), _KNOWN),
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
