"""The floodplain model's parameters. Weeks are those of the calendar, from 1 to 52."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.parameters import (
    Curve,
    Name,
    Names,
    NonNegative,
    OneOrCurve,
    OneOrEach,
    Parameter,
    Section,
    Share,
    When,
)
from halieut.models.floodplain.gears import IMPOSED, FisherType, Gear, Households
from halieut.models.floodplain.species import HOUSEHOLDS, WEEKS, Length, Species, Week, Window

KINDS = ("river", "plain")
Factor = Annotated[float, Field(ge=0, le=1e6)]


class Habitat(Section):
    kind: Annotated[
        Literal["river", "plain"],
        Parameter(
            N_("Kind of habitat"),
            "",
            N_("A plain is cut off for part of the year."),
            choices=(N_("River"), N_("Plain")),
        ),
    ]
    size: Annotated[
        float,
        Field(ge=1e-6, le=1e9),
        Parameter(
            N_("Size of the habitat"),
            N_("units of area"),
            N_("A larger habitat gives more food, and dilutes effort."),
        ),
    ] = 1.0
    links: Annotated[
        Names | None,
        Parameter(
            N_("Links"), "", N_("Habitats that fish can swim to and from. One end names a link.")
        ),
    ] = None
    richness: Annotated[
        Factor, Parameter(N_("Richness"), "", N_("Scales the food of this habitat."))
    ] = 1.0
    effort_weight: Annotated[
        Factor,
        Parameter(
            N_("Weight in the effort"),
            "",
            N_("Effort is shared out in proportion to size times this."),
            IMPOSED,
        ),
    ] = 1.0


class FloodplainParameters(Section):
    habitats: Annotated[
        dict[Name, Habitat],
        Field(min_length=1, max_length=200),
        Parameter(
            N_("Habitats"), "", N_("Stretches of river, and their plains."), topic=N_("The river")
        ),
    ]
    first_week: Annotated[
        Week,
        Parameter(
            N_("First week of the year"),
            N_("week"),
            N_("Effort changes, quotas reopen and fishers arrive in this week."),
            at_start=True,
        ),
    ] = 29
    wet_weeks: Annotated[
        Window,
        Parameter(
            N_("Wet season"),
            N_("first and last week"),
            N_("Rising and high water; the rest is dry."),
        ),
    ] = Field(default_factory=lambda: [29, 46])
    connected_weeks: Annotated[
        Window,
        Parameter(
            N_("Plains connected"),
            N_("first and last week"),
            N_("When links with a plain are open. Those between rivers always are."),
        ),
    ] = Field(default_factory=lambda: [33, 52])

    food: Annotated[
        float,
        Field(ge=0, le=1e9),
        Parameter(
            N_("Mean food supply"), N_("t a week"), N_("For one unit of area."), topic=N_("Food")
        ),
    ]
    fine_food_share: Annotated[
        Share, Parameter(N_("Share of fine food"), "", N_("The rest of the supply is coarse."))
    ] = 0.5
    food_cycle: Annotated[
        Curve[NonNegative],
        Parameter(
            N_("Yearly cycle of food"),
            "",
            N_("Points [week, level], joined round the year. Only their shape counts."),
        ),
    ]
    food_amplitude: Annotated[
        OneOrEach[Share],
        Parameter(
            N_("Amplitude of the cycle"),
            "",
            N_("From 0 (steady food) to 1 (the full cycle), for river and plain."),
        ),
    ]
    food_by_year: Annotated[
        OneOrCurve[Factor],
        Parameter(
            N_("Food by year"),
            "",
            N_("Scales the supply once fishing starts: a number, or points [year, factor]."),
        ),
    ] = 1.0
    food_sd: Annotated[
        float,
        Field(ge=0, le=3),
        Parameter(
            N_("Variation of food between years"),
            "",
            N_("The standard deviation of the logarithm of a random factor whose mean is 1."),
        ),
    ] = 0.0
    food_autocorrelation: Annotated[
        float,
        Field(gt=-1, lt=1),
        Parameter(
            N_("Autocorrelation of food"),
            "",
            N_("Above 0, good and bad years come in runs."),
            When("food_sd"),
        ),
    ] = 0.0

    species: Annotated[
        dict[Name, Species],
        Field(min_length=1, max_length=50),
        Parameter(
            N_("Species"),
            "",
            N_("They compete for food, and some eat the others."),
            topic=N_("Fish"),
        ),
    ]
    prey_exposure: Annotated[
        Share,
        Parameter(
            N_("Exposure of prey"),
            N_("per week"),
            N_("The share of their biomass that is on offer to predators."),
        ),
    ] = 0.14
    larval_weeks: Annotated[
        int,
        Field(ge=1, le=WEEKS),
        Parameter(
            N_("Larval phase"), N_("weeks"), N_("From spawning to recruitment."), at_start=True
        ),
    ] = 6
    larval_survival: Annotated[
        Share, Parameter(N_("Larval survival"), "", N_("For eggs of 0.01 g."))
    ] = 0.015
    larval_survival_exponent: Annotated[
        float,
        Field(ge=0, le=5),
        Parameter(
            N_("Exponent of larval survival"), "", N_("Survival grows as egg weight to this power.")
        ),
    ] = 0.2
    recruit_weight: Annotated[
        float,
        Field(ge=1, le=1e4),
        Parameter(N_("Weight of a recruit"), "", N_("As a multiple of the egg's weight.")),
    ] = 2.0
    spawning_gap: Annotated[
        int,
        Field(ge=1, le=WEEKS),
        Parameter(
            N_("Gap between spawnings"),
            N_("weeks"),
            N_("A fish spawns at most once in this time."),
            at_start=True,
        ),
    ] = 26
    growth_variability: Annotated[
        Share,
        Parameter(
            N_("Variability of growth"),
            "",
            N_("A quarter of recruits have this much more appetite, and a quarter this much less."),
        ),
    ] = 0.0

    fishing: Annotated[
        Literal["imposed", "households"],
        Parameter(
            N_("Who sets the effort"),
            "",
            N_("The scenario imposes it, or households choose their gear and trips."),
            topic=N_("Fishing"),
            at_start=True,
            choices=(N_("Imposed"), N_("Households")),
        ),
    ] = "imposed"
    gears: Annotated[
        dict[Name, Gear],
        Field(min_length=1, max_length=20),
        Parameter(N_("Gears"), "", N_("Each takes every species, by length.")),
    ]
    catchability: Annotated[
        Factor,
        Parameter(
            N_("Catchability"),
            "",
            N_("The fishing mortality that one unit of effort causes on one unit of area."),
        ),
    ]
    wet_catchability: Annotated[
        OneOrEach[Factor],
        Parameter(
            N_("Catchability in the wet season"), "", N_("A multiplier, for river and plain.")
        ),
    ] = 1.0
    dry_catchability: Annotated[
        OneOrEach[Factor],
        Parameter(
            N_("Catchability in the dry season"), "", N_("A multiplier, for river and plain.")
        ),
    ] = 1.0
    fisher_types: Annotated[
        Annotated[dict[Name, FisherType], Field(min_length=1, max_length=50)] | None,
        Parameter(
            N_("Types of fisher"), "", N_("They differ in their means and rights."), HOUSEHOLDS
        ),
    ] = None
    households: Annotated[
        Households | None,
        Parameter(N_("Households"), "", N_("How every fisher lives and decides."), HOUSEHOLDS),
    ] = None

    unfished_years: Annotated[
        int,
        Field(ge=0, le=500),
        Parameter(
            N_("Unfished years"),
            N_("years"),
            N_("Simulated before the first year, with the mean food, and not reported."),
            topic=N_("Start, grain and measures"),
            at_start=True,
        ),
    ] = 30
    initial_groups: Annotated[
        int,
        Field(ge=1, le=1000),
        Parameter(
            N_("Groups at the start"),
            "",
            N_("Drawn at random for each species, and put in every habitat."),
            at_start=True,
        ),
    ] = 10
    initial_abundance: Annotated[
        Factor,
        Parameter(
            N_("Abundance at the start"),
            "",
            N_("At 1, such a group weighs up to 1% of a week's food."),
            at_start=True,
        ),
    ] = 1.0
    birth_class_weeks: Annotated[
        int,
        Field(ge=1, le=WEEKS),
        Parameter(
            N_("Width of a birth class"),
            N_("weeks"),
            N_("Groups of the same birth class and weight class merge."),
        ),
    ] = 13
    weight_class_width: Annotated[
        float,
        Field(ge=0.001, le=1),
        Parameter(N_("Width of a weight class"), "", N_("In the natural logarithm of weight.")),
    ] = 0.1
    fishable_length: Annotated[
        Length,
        Parameter(N_("Fishable length"), "cm", N_("Fishable biomass is counted from this length.")),
    ] = 8.0
    census_week: Annotated[
        Week,
        Parameter(
            N_("Week of the census"),
            N_("week"),
            N_("The weights of fish are recorded at its end."),
            at_start=True,
        ),
    ] = 25
