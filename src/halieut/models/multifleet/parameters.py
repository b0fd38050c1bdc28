"""The multi-fleet model's parameters."""

from typing import Annotated, Literal

from pydantic import Discriminator, Field, Strict, Tag

from halieut.core.messages import N_
from halieut.core.parameters import Name, NonNegative, Number, Parameter, Positive, Section, Share

MAX_STOCKS = MAX_FLEETS = MAX_STRATA = 200
MAX_TACTICS = 500
MAX_LINKS = 10_000

BelowOne = Annotated[float, Field(ge=0, lt=1)]
# The order of the dates is checked in `checks.py`, which can name the row at fault.
_Point = Annotated[tuple[Annotated[float, Field(ge=0, le=100_001)], NonNegative], Strict(False)]
Sizes = Annotated[
    Annotated[NonNegative, Tag("<one>")]
    | Annotated[list[_Point], Field(min_length=1, max_length=50_000), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list) else "<one>"),
]


class Stock(Section):
    growth_rate: Annotated[
        float,
        Field(gt=0, le=1000),
        Parameter(
            N_("Growth rate"), N_("per year"), N_("How fast a small stock grows, unfished (r).")
        ),
    ]
    carrying_capacity: Annotated[
        Positive,
        Parameter(N_("Carrying capacity"), "t", N_("The biomass of the unfished stock (K).")),
    ]
    initial_biomass_ratio: Annotated[
        Positive,
        Parameter(
            N_("Biomass ratio at the start"),
            "",
            N_("The first biomass, as a share of the carrying capacity."),
            at_start=True,
            scale="logit",
        ),
    ] = 1.0
    season_strength: Annotated[
        NonNegative,
        Parameter(
            N_("Strength of the season"),
            "",
            N_("Half a year from its peak, catchability is multiplied by exp(−2 × this)."),
        ),
    ] = 0.0
    season_peak: Annotated[
        float,
        Field(ge=-1, le=2),  # wider than a year, so that a fit can cross 1 January
        Parameter(
            N_("Peak of the season"),
            N_("share of the year"),
            N_("When the stock is easiest to catch: 0 or 1 is 1 January, and 0.5 is early July."),
            scale="phase",
        ),
    ] = 0.0
    inaccessible_rise: Annotated[
        NonNegative,
        Parameter(
            N_("Off-season rise of the inaccessible share"),
            "",
            N_("Half a year from the peak, inaccessible shares are multiplied by 1 + this."),
        ),
    ] = 0.0
    price: Annotated[
        NonNegative,
        Parameter(N_("Price"), N_("{currency} a tonne"), N_("What fishers get for their catch.")),
    ]
    exported: Annotated[
        bool,
        Parameter(N_("Exported"), "", N_("Whether export_price_multiplier acts on the price.")),
    ] = False


class Tactic(Section):
    kind: Annotated[
        Literal["fishing", "non_fishing"],
        Parameter(
            N_("Kind of tactic"),
            "",
            N_("Fishing in the area, or something else: farming, or fishing elsewhere."),
            at_start=True,
            choices=(N_("Fishing"), N_("Not fishing")),
        ),
    ] = "fishing"
    stratum: Annotated[
        Name | None,
        Parameter(
            N_("Stratum"), "", N_("Where the survey records these trips. Left out: not surveyed.")
        ),
    ] = None
    trips_per_step: Annotated[
        NonNegative,
        Parameter(
            N_("Trips in a step"),
            N_("trips"),
            N_("Made by each unit that picks this tactic. A fishing tactic must give it."),
        ),
    ] = 0.0
    trip_cost: Annotated[
        Number,
        Parameter(N_("Cost of a trip"), "{currency}", N_("Fuel, ice, bait, food and the like.")),
    ] = 0.0
    opportunity_income: Annotated[
        Number,
        Parameter(
            N_("Opportunity income"),
            N_("{currency} a step"),
            N_("What a unit earns with this tactic, apart from its catch."),
        ),
    ] = 0.0
    catchability: Annotated[
        dict[Name, NonNegative],
        Parameter(
            N_("Catchability"),
            N_("per trip"),
            N_(
                "By stock: the share of the accessible biomass that a trip takes at the peak of"
                " the season. A stock left out is never caught."
            ),
        ),
    ] = Field(default_factory=dict)
    inaccessible_share: Annotated[
        dict[Name, BelowOne],
        Parameter(
            N_("Inaccessible share"),
            "",
            N_(
                "By stock: the share of the carrying capacity that this tactic cannot reach."
                " Left out: 0."
            ),
        ),
    ] = Field(default_factory=dict)


class Fleet(Section):
    tactics: Annotated[
        list[Name],
        Field(min_length=1, max_length=MAX_TACTICS),
        Parameter(
            N_("Available tactics"), "", N_("Those that its units choose among."), at_start=True
        ),
    ]
    units: Annotated[
        Sizes,
        Parameter(
            N_("Size of the fleet"),
            N_("fishing units"),
            N_(
                "A number, or points [date, units] joined by straight lines and level beyond the"
                " ends. A date is year + (step − 1) / steps_per_year."
            ),
        ),
    ]
    sensitivity: Annotated[
        NonNegative,
        Parameter(
            N_("Sensitivity to income"),
            N_("per {currency}"),
            N_(
                "A tactic that pays 1 / this more in a step is picked 2.7 times as often. With 0,"
                " all are picked alike."
            ),
        ),
    ]
    inertia: Annotated[
        BelowOne,
        Parameter(
            N_("Inertia"),
            "",
            N_("The share of units that keep last step's tactic without choosing again."),
        ),
    ] = 0.0


class MultifleetParameters(Section):
    steps_per_year: Annotated[
        int,
        Field(ge=1, le=365),
        Parameter(
            N_("Steps in a year"),
            "",
            N_("How often units choose a tactic: 24 for fortnights, 12 for months."),
            at_start=True,
            topic=N_("Choices and prices"),
        ),
    ] = 24
    recency_weight: Annotated[
        Share,
        Parameter(
            N_("Weight of the last step"),
            "",
            N_("Its part in the expected catch. The rest comes from the same step a year before."),
        ),
    ] = 0.5
    export_price_multiplier: Annotated[
        NonNegative,
        Parameter(
            N_("Export price multiplier"), "", N_("Multiplies the price of every exported stock.")
        ),
    ] = 1.0
    strata: Annotated[
        list[Name],
        Field(max_length=MAX_STRATA),
        Parameter(
            N_("Strata"),
            "",
            N_("The gears and ports that the landing survey tells apart."),
            topic=N_("Strata"),
        ),
    ] = Field(default_factory=list)
    stocks: Annotated[
        dict[Name, Stock],
        Field(min_length=1, max_length=MAX_STOCKS),
        Parameter(
            N_("Stocks"),
            "",
            N_("Species or groups of species, each with its own growth."),
            topic=N_("Stocks"),
        ),
    ]
    tactics: Annotated[
        dict[Name, Tactic],
        Field(min_length=1, max_length=MAX_TACTICS),
        Parameter(
            N_("Tactics"),
            "",
            N_("The ways to spend a step: a gear, target and port, or not fishing in the area."),
            topic=N_("Tactics"),
        ),
    ]
    fleets: Annotated[
        dict[Name, Fleet],
        Field(min_length=1, max_length=MAX_FLEETS),
        Parameter(
            N_("Fleets"),
            "",
            N_("Sets of fishing units that have the same tactics."),
            topic=N_("Fleets"),
        ),
    ]
