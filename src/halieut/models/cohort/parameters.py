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
    OneOrEach,
    Parameter,
    Positive,
    Section,
    Share,
    When,
)
from halieut.models.cohort.gears import BY_MARGIN, FisherType, ForcedEntry, Gear

SEXES = (N_("male"), N_("female"))

Age = Annotated[int, Field(ge=0, le=36_500)]
Size = Annotated[float, Field(ge=0, le=10_000)]
Percent = Annotated[float, Field(ge=0, le=100)]

_VON_BERTALANFFY = When("growth_rule", "von_bertalanffy")
_SHOCKS = When("recruitment_sd")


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
            BY_MARGIN,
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
