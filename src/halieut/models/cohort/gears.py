"""The parameters of each gear and type of fisher."""

from typing import Annotated

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.parameters import (
    Curve,
    Monthly,
    Name,
    NonNegative,
    Number,
    OneOrCurve,
    OneOrEach,
    Parameter,
    Positive,
    Section,
    Share,
    When,
    Year,
)

Lifetime = Annotated[float, Field(ge=0.001, le=1000)]

_REINVEST = When("entry_rule", "reinvest")
BY_MARGIN = When("activity_rule", "margin")


class FisherType(Section):
    presence: Annotated[
        Monthly[Share],
        Parameter(
            N_("Presence"), "", N_("The share of these fishers who are in the area, by month.")
        ),
    ] = Field(default_factory=lambda: [1.0] * 12)
    activity_by_margin: Annotated[
        Curve[Share] | None,
        Parameter(
            N_("Activity by margin"),
            "",
            N_("Points [margin, activity rate]. The margin is 1 − variable cost / revenue."),
            BY_MARGIN,
        ),
    ] = None


class Gear(Section):
    fishers: Annotated[
        OneOrEach[NonNegative],
        Parameter(
            N_("Fishers at the start"),
            N_("fishers"),
            N_("How many use this gear, for each type of fisher."),
            at_start=True,
        ),
    ]
    units_per_fisher: Annotated[
        OneOrCurve[NonNegative],
        Parameter(
            N_("Gear units per fisher"),
            N_("units"),
            N_("A number, or points [revenue per fisher on the last day fished, units]."),
        ),
    ] = 1.0
    catchability: Annotated[
        OneOrCurve[Share],
        Parameter(
            N_("Catchability"),
            N_("per unit a day"),
            N_(
                "The share of a cohort that a unit takes: a number, or points [age in days, share]."
            ),
        ),
    ]
    activity: Annotated[
        OneOrEach[Monthly[Share]] | None,
        Parameter(
            N_("Activity rate"),
            "",
            N_("The share of those present who fish on a day, by month; for all or for each type."),
            When("activity_rule", "monthly"),
        ),
    ] = None
    opportunity_cost: Annotated[
        Number,
        Parameter(
            N_("Opportunity cost"),
            N_("{currency} a day"),
            N_("What a fisher could earn elsewhere."),
        ),
    ] = 0.0
    bait_cost: Annotated[
        NonNegative,
        Parameter(N_("Bait cost"), N_("{currency} a day"), N_("For one unit of gear.")),
    ] = 0.0
    other_variable_cost: Annotated[
        NonNegative,
        Parameter(N_("Other variable costs"), N_("{currency} a day"), N_("For one active fisher.")),
    ] = 0.0
    unit_depreciation: Annotated[
        NonNegative,
        Parameter(N_("Depreciation of gear"), N_("{currency} a year"), N_("For one unit of gear.")),
    ] = 0.0
    boat_price: Annotated[
        NonNegative, Parameter(N_("Price of a boat"), "{currency}", N_("For one fisher."))
    ] = 0.0
    boat_life: Annotated[
        Lifetime | None,
        Parameter(
            N_("Life of a boat"),
            N_("years"),
            N_("Its price is spread over it."),
            When("boat_price"),
        ),
    ] = None
    propulsion_price: Annotated[
        NonNegative,
        Parameter(
            N_("Price of propulsion"), "{currency}", N_("One fisher's engine, sail or paddles.")
        ),
    ] = 0.0
    propulsion_life: Annotated[
        Lifetime | None,
        Parameter(
            N_("Life of propulsion"),
            N_("years"),
            N_("Its price is spread over it."),
            When("propulsion_price"),
        ),
    ] = None
    other_fixed_cost: Annotated[
        NonNegative,
        Parameter(N_("Other fixed costs"), N_("{currency} a year"), N_("For one fisher.")),
    ] = 0.0
    loss_share: Annotated[
        Share,
        Parameter(N_("Post-harvest loss"), "", N_("The share of the catch that spoils.")),
    ] = 0.0
    home_use_share: Annotated[
        Share,
        Parameter(
            N_("Home use"),
            "",
            N_("The share of the unspoilt catch kept at home, whatever its size."),
        ),
    ] = 0.0
    reinvestment_rate: Annotated[
        OneOrEach[Share] | None,
        Parameter(
            N_("Reinvestment rate"),
            "",
            N_("The share of the gear's profit that sets up new fishers, for each type."),
            _REINVEST,
        ),
    ] = None
    setup_cost: Annotated[
        Annotated[Positive, Field(ge=1e-6)] | None,
        Parameter(
            N_("Set-up cost"), "{currency}", N_("What it costs to equip a new fisher."), _REINVEST
        ),
    ] = None


class ForcedEntry(Section):
    year: Annotated[Year, Parameter(N_("Year"), "", N_("They come or go on its first day."))]
    gear: Annotated[Name, Parameter(N_("Gear"), "", N_("One of the gears."))]
    fisher_type: Annotated[Name, Parameter(N_("Type of fisher"), "", N_("One of the types."))]
    fishers: Annotated[
        Number, Parameter(N_("New fishers"), N_("fishers"), N_("Negative for those who leave."))
    ]
