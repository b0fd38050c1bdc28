"""The cohort model's parameters."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.calendar import DAYS
from halieut.core.messages import N_
from halieut.core.parameters import (
    Curve,
    Monthly,
    Name,
    Names,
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

SEXES = (N_("male"), N_("female"))

Age = Annotated[int, Field(ge=0, le=36_500)]
Size = Annotated[float, Field(ge=0, le=10_000)]
Lifetime = Annotated[float, Field(ge=0.001, le=1000)]
Percent = Annotated[float, Field(ge=0, le=100)]

_VON_BERTALANFFY = When("growth_rule", "von_bertalanffy")
_REINVEST = When("entry_rule", "reinvest")
_BY_MARGIN = When("activity_rule", "margin")
_SHOCKS = When("recruitment_sd")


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
            _BY_MARGIN,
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


class SizeClass(Section):
    from_cm: Annotated[
        Size,
        Parameter(N_("Smallest size"), "cm", N_("The class runs from here up to the next one.")),
    ]
    price: Annotated[
        NonNegative, Parameter(N_("Price"), N_("{currency} a kg"), N_("What the fisher is paid."))
    ] = 0.0
    sold: Annotated[
        dict[Name, Share],
        Parameter(
            N_("Share sold"),
            "",
            N_("The share that goes to each market. The rest is used at home."),
        ),
    ] = Field(default_factory=dict)


class SpecialPrice(Section):
    gear: Annotated[Name | None, Parameter(N_("Gear"), "", N_("Left out: all."))] = None
    sex: Annotated[
        Literal["male", "female"] | None,
        Parameter(N_("Sex"), "", N_("Left out: all."), choices=(N_("male"), N_("female"))),
    ] = None
    size_class: Annotated[Name | None, Parameter(N_("Size class"), "", N_("Left out: all."))] = None
    price: Annotated[
        NonNegative, Parameter(N_("Price"), N_("{currency} a kg"), N_("What the fisher is paid."))
    ]


class ForcedEntry(Section):
    year: Annotated[Year, Parameter(N_("Year"), "", N_("They come or go on its first day."))]
    gear: Annotated[Name, Parameter(N_("Gear"), "", N_("One of the gears."))]
    fisher_type: Annotated[Name, Parameter(N_("Type of fisher"), "", N_("One of the types."))]
    fishers: Annotated[
        Number, Parameter(N_("New fishers"), N_("fishers"), N_("Negative for those who leave."))
    ]


class CohortParameters(Section):
    growth_rule: Annotated[
        Literal["table", "von_bertalanffy"],
        Parameter(
            N_("Growth rule"),
            "",
            N_("How size follows from age."),
            topic=N_("Growth and deaths"),
            choices=(N_("Table of sizes"), "Von Bertalanffy"),
        ),
    ] = "table"
    size_at_age: Annotated[
        OneOrEach[Curve[Size]] | None,
        Parameter(
            N_("Size at age"),
            "cm",
            N_("Points [age in days, size], for both sexes or for each."),
            When("growth_rule", "table"),
        ),
    ] = None
    asymptotic_size: Annotated[
        OneOrEach[Size] | None,
        Parameter(N_("Asymptotic size"), "cm", N_("Von Bertalanffy's L∞."), _VON_BERTALANFFY),
    ] = None
    growth_coefficient: Annotated[
        OneOrEach[Positive] | None,
        Parameter(
            N_("Growth coefficient"), N_("per year"), N_("Von Bertalanffy's k."), _VON_BERTALANFFY
        ),
    ] = None
    age_at_size_zero: Annotated[
        OneOrEach[Number],
        Parameter(
            N_("Age at size zero"), N_("years"), N_("Von Bertalanffy's t0."), _VON_BERTALANFFY
        ),
    ] = 0.0
    weight_coefficient: Annotated[
        OneOrEach[Positive],
        Parameter(
            N_("Weight coefficient"), "g", N_("The a of weight = a × size^b, with size in cm.")
        ),
    ]
    weight_exponent: Annotated[
        OneOrEach[Annotated[float, Field(gt=0, le=5)]],
        Parameter(N_("Weight exponent"), "", N_("The b of weight = a × size^b.")),
    ] = 3.0
    maturity: Annotated[
        Curve[Share],
        Parameter(
            N_("Maturity"),
            "",
            N_("Points [size in cm, share mature]. None is below the first size."),
        ),
    ]
    natural_mortality: Annotated[
        OneOrEach[Annotated[float, Field(ge=0, le=365)]],
        Parameter(N_("Natural mortality"), N_("per year"), N_("For both sexes or for each.")),
    ]
    max_age: Annotated[
        Age,
        Parameter(N_("Greatest age"), N_("days"), N_("Older cohorts are dropped."), at_start=True),
    ]
    age_classes: Annotated[
        list[Age],
        Field(min_length=1, max_length=200),
        Parameter(
            N_("Age classes"),
            N_("days"),
            N_("The age at which each class of the results begins, from 0."),
            at_start=True,
        ),
    ] = Field(default_factory=lambda: [0, 365, 730, 1095])

    recruits: Annotated[
        NonNegative,
        Parameter(
            N_("Recruits"),
            N_("animals a year"),
            N_("Both sexes together, in even shares."),
            topic=N_("Recruitment"),
        ),
    ]
    recruitment_age: Annotated[
        Age,
        Parameter(
            N_("Age at recruitment"),
            N_("days"),
            N_("The age of a cohort on the day that it enters the fishery."),
            at_start=True,
        ),
    ]
    recruitment_by_month: Annotated[
        Monthly[Percent],
        Parameter(N_("Recruitment by month"), "%", N_("From January. They add up to 100.")),
    ] = Field(default_factory=lambda: [100 / 12] * 12)
    recruit_multiplier: Annotated[
        NonNegative, Parameter(N_("Recruit multiplier"), "", N_("Scales the number of recruits."))
    ] = 1.0
    recruitment_threshold: Annotated[
        NonNegative,
        Parameter(
            N_("Recruitment threshold"),
            "t",
            N_("Below this mature biomass, recruitment falls in proportion. 0: it never does."),
        ),
    ] = 0.0
    recruitment_lag: Annotated[
        Annotated[int, Field(ge=1, le=1200)] | None,
        Parameter(
            N_("Recruitment lag"),
            N_("months"),
            N_("The time from spawning to recruitment."),
            When("recruitment_threshold"),
        ),
    ] = None
    recruitment_sd: Annotated[
        float,
        Field(ge=0, le=10),
        Parameter(
            N_("Recruitment variability"),
            "",
            N_(
                "The standard deviation of a yearly factor on recruits: a normal law around 1,"
                " cut at its bounds."
            ),
        ),
    ] = 0.0
    recruitment_shock_min: Annotated[
        Share,
        Parameter(N_("Worst year"), "", N_("The least that the yearly factor can be."), _SHOCKS),
    ] = 0.0
    recruitment_shock_max: Annotated[
        float,
        Field(ge=1, le=100),
        Parameter(N_("Best year"), "", N_("The most that the yearly factor can be."), _SHOCKS),
    ] = 2.0
    initial_cohorts: Annotated[
        Annotated[int, Field(ge=0, le=1200)] | None,
        Parameter(
            N_("Cohorts at the start"),
            N_("months"),
            N_(
                "How many months of earlier recruits there are on the first day. Left out: all"
                " ages."
            ),
            at_start=True,
        ),
    ] = None
    initial_mortality_factor: Annotated[
        NonNegative,
        Parameter(
            N_("Earlier mortality"),
            "",
            N_("Mortality before the run, as a multiple of natural mortality. 1: never fished."),
            at_start=True,
        ),
    ] = 1.0

    migration_by_month: Annotated[
        Monthly[Percent] | None,
        Parameter(
            N_("Migration offshore"),
            N_("% a month"),
            N_("The females that leave to spawn, from January. Left out: none does."),
            topic=N_("Migration"),
        ),
    ] = None
    migration_age: Annotated[
        Age | None,
        Parameter(
            N_("Age of migration"),
            N_("days"),
            N_("Only older females leave."),
            When("migration_by_month"),
        ),
    ] = None
    return_rate: Annotated[
        Share,
        Parameter(
            N_("Return rate"), N_("per day"), N_("The share of those offshore that come back.")
        ),
    ] = 1.0

    fisher_types: Annotated[
        dict[Name, FisherType],
        Field(min_length=1, max_length=20),
        Parameter(
            N_("Types of fisher"),
            "",
            N_("Residents and seasonal fishers, for example."),
            topic=N_("Fishers"),
        ),
    ] = Field(default_factory=lambda: {"all": FisherType()})
    gears: Annotated[
        dict[Name, Gear],
        Field(min_length=1, max_length=100),
        Parameter(N_("Gears"), "", N_("Each fisher uses one. Policies call them fleets.")),
    ]
    fisher_multiplier: Annotated[
        Annotated[float, Field(ge=0, le=1e6)],
        Parameter(N_("Fisher multiplier"), "", N_("Scales the number of fishers and its ceiling.")),
    ] = 1.0
    activity_rule: Annotated[
        Literal["monthly", "margin"],
        Parameter(
            N_("Activity rule"),
            "",
            N_("Rates given by month, or set by the margin made a month and a year before."),
            choices=(N_("Set by month"), N_("Follows the margin")),
        ),
    ] = "monthly"
    first_year_activity: Annotated[
        Share,
        Parameter(
            N_("Activity in the first year"),
            "",
            N_("Holds until a year's margins are known."),
            _BY_MARGIN,
        ),
    ] = 0.5
    entry_rule: Annotated[
        Literal["fixed", "forced", "reinvest", "power"],
        Parameter(
            N_("Entry rule"),
            "",
            N_("How the number of fishers changes between years."),
            choices=(N_("No entry"), N_("Imposed"), N_("By reinvestment"), N_("Power of revenue")),
        ),
    ] = "fixed"
    forced_entry: Annotated[
        Annotated[list[ForcedEntry], Field(max_length=100_000)] | None,
        Parameter(
            N_("Forced entry"),
            "",
            N_("Those who join or leave, by year."),
            When("entry_rule", "forced"),
        ),
    ] = None
    entry_exponent: Annotated[
        Annotated[float, Field(ge=0, le=1)] | None,
        Parameter(
            N_("Entry exponent"),
            "",
            N_("New fishers are the year's revenue per active fisher, raised to this power."),
            When("entry_rule", "power"),
        ),
    ] = None
    fisher_ceiling: Annotated[
        Annotated[float, Field(ge=1, le=1e6)] | None,
        Parameter(
            N_("Ceiling on fishers"),
            "",
            N_(
                "The most fishers of a gear and type, as a multiple of their first number. Left"
                " out: none."
            ),
            When("entry_rule", "forced", "reinvest", "power"),
            optional=True,
        ),
    ] = None

    markets: Annotated[
        Names,
        Field(max_length=50),
        Parameter(N_("Markets"), "", N_("Where the catch is sold."), topic=N_("Markets")),
    ]
    size_classes: Annotated[
        dict[Name, SizeClass],
        Field(min_length=1, max_length=100),
        Parameter(N_("Size classes"), "", N_("They set prices and markets. One starts at 0 cm.")),
    ]
    special_prices: Annotated[
        list[SpecialPrice],
        Field(max_length=20_000),
        Parameter(
            N_("Special prices"),
            "",
            N_("Prices by gear or sex. A later row overrides an earlier one."),
        ),
    ] = Field(default_factory=list)
    price_multiplier: Annotated[
        NonNegative, Parameter(N_("Price multiplier"), "", N_("Scales every price."))
    ] = 1.0
    export_levy: Annotated[
        NonNegative,
        Parameter(
            N_("Export levy"),
            N_("{currency} a tonne"),
            N_("Paid by buyers to the state, on all sales."),
        ),
    ] = 0.0
    local_levy: Annotated[
        NonNegative,
        Parameter(
            N_("Local levy"),
            N_("{currency} a tonne"),
            N_("Paid by buyers to the commune and the region."),
        ),
    ] = 0.0
    commune_share: Annotated[
        Share | None,
        Parameter(
            N_("Commune's share"),
            "",
            N_("The region gets the rest of the local levy."),
            When("local_levy"),
        ),
    ] = None
    discount_rate: Annotated[
        Share,
        Parameter(N_("Discount rate"), N_("per year"), N_("For present values; 0.1 is 10%.")),
    ] = 0.0

    @property
    def earlier_cohorts(self) -> int:
        lifespan = (self.max_age - self.recruitment_age) * 12 // DAYS + 1
        return lifespan if self.initial_cohorts is None else self.initial_cohorts
