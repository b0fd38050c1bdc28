"""The parameters of one species. Defaults are those of the Niger delta's fish."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.parameters import NonNegative, Parameter, Section, Share, When

WEEKS = 52

Week = Annotated[int, Field(ge=1, le=WEEKS)]
Window = Annotated[list[Week], Field(min_length=2, max_length=2)]  # may span the new year
Duration = Annotated[int, Field(ge=1, le=100 * WEEKS)]
Length = Annotated[float, Field(ge=0, le=10_000)]
Rate = Annotated[float, Field(ge=0, le=1000)]

HOUSEHOLDS = When("fishing", "households")
_SEASONAL = When("migration", "seasonal")


class Diet(Section):
    fine: Annotated[
        Share, Parameter(N_("Taste for fine food"), "", N_("Such as plankton and detritus."))
    ] = 0.0
    coarse: Annotated[
        Share, Parameter(N_("Taste for coarse food"), "", N_("Such as insects and seeds."))
    ] = 0.0
    fish: Annotated[
        Share,
        Parameter(
            N_("Taste for fish"), "", N_("Above 0, the species preys on all those that have 0.")
        ),
    ] = 0.0


class Species(Section):
    # Feeding and growth
    diet: Annotated[Diet, Parameter(N_("Diet"), "", N_("Three shares that add up to 1."))]
    appetite: Annotated[
        Rate,
        Parameter(N_("Appetite"), N_("g a week"), N_("The most that a fish of 1 g can eat.")),
    ] = 1.4
    appetite_exponent: Annotated[
        Share,
        Parameter(N_("Exponent of appetite"), "", N_("Appetite grows as weight to this power.")),
    ] = 0.7
    feeding_efficiency: Annotated[
        Share,
        Parameter(
            N_("Feeding efficiency"), "", N_("The share of the food that is found when it is rare.")
        ),
    ] = 0.175
    assimilation: Annotated[
        Share, Parameter(N_("Assimilation"), "", N_("The share of a ration that the body can use."))
    ] = 0.9
    maintenance: Annotated[
        Rate, Parameter(N_("Maintenance"), N_("g a week"), N_("What a fish of 1 g burns."))
    ] = 0.42
    maintenance_exponent: Annotated[
        Share,
        Parameter(
            N_("Exponent of maintenance"), "", N_("Maintenance grows as weight to this power.")
        ),
    ] = 0.8
    weight_coefficient: Annotated[
        float,
        Field(ge=1e-6, le=1000),
        Parameter(N_("Weight at 1 cm"), "g", N_("Weight is this times length to the exponent.")),
    ]
    weight_exponent: Annotated[
        float,
        Field(ge=1, le=5),
        Parameter(N_("Exponent of length"), "", N_("Weight grows as length to this power.")),
    ] = 3.0

    # Spawning
    maturity_length: Annotated[
        Length, Parameter(N_("Length at maturity"), "cm", N_("Shorter fish do not spawn."))
    ]
    maturity_age: Annotated[
        Duration, Parameter(N_("Age at maturity"), N_("weeks"), N_("Younger fish do not spawn."))
    ]
    spawn_share: Annotated[
        float,
        Field(ge=0, le=0.9),
        Parameter(N_("Weight of a spawn"), "", N_("As a share of the parent's weight.")),
    ]
    egg_weight: Annotated[
        float,
        Field(ge=1e-6, le=1000),
        Parameter(N_("Weight of an egg"), "g", N_("A fish that shrinks below it dies.")),
    ]
    spawning: Annotated[
        Literal["seasonal", "opportunistic"],
        Parameter(
            N_("Spawning rule"),
            "",
            N_("On set dates, or at any time after two weeks of growth."),
            choices=(N_("Seasonal"), N_("Opportunistic")),
        ),
    ] = "seasonal"
    spawning_weeks: Annotated[
        Window,
        Parameter(
            N_("Spawning season"),
            N_("first and last week"),
            N_("One spawning is spread evenly over these weeks."),
            When("spawning", "seasonal"),
        ),
    ] = Field(default_factory=lambda: [29, 33])
    spawning_rate: Annotated[
        Share,
        Parameter(
            N_("Spawning rate"),
            N_("per week"),
            N_("The share of the fish that are ready which spawn."),
            When("spawning", "opportunistic"),
        ),
    ] = 0.02

    # Deaths
    base_mortality: Annotated[
        Rate,
        Parameter(
            N_("Base mortality"), "cm", N_("Divided by length, the share that dies each week.")
        ),
    ] = 0.3
    longevity: Annotated[
        Duration, Parameter(N_("Longevity"), N_("weeks"), N_("All fish die at this age."))
    ]

    # Migration
    migration: Annotated[
        Literal["seasonal", "opportunistic"],
        Parameter(
            N_("Migration rule"),
            "",
            N_("On set dates, or at any time when hungry."),
            choices=(N_("Seasonal"), N_("Opportunistic")),
        ),
    ] = "opportunistic"
    leaving_rate: Annotated[
        Share,
        Parameter(
            N_("Leaving rate"),
            N_("per week"),
            N_("The share of starving fish that leave for a far larger neighbour."),
            When("migration", "opportunistic"),
        ),
    ] = 0.1
    outward_weeks: Annotated[
        Window,
        Parameter(
            N_("Season of the move to the plains"),
            N_("first and last week"),
            N_("Fish move only while the plains are connected."),
            _SEASONAL,
        ),
    ] = Field(default_factory=lambda: [33, 42])
    outward_rate: Annotated[
        Share,
        Parameter(
            N_("Rate of the move to the plains"),
            N_("per week"),
            N_("The share that goes from a river to each of its plains."),
            _SEASONAL,
        ),
    ] = 0.7
    return_weeks: Annotated[
        Window,
        Parameter(
            N_("Season of the return"),
            N_("first and last week"),
            N_("Fish leave the plains, and travel along the rivers."),
            _SEASONAL,
        ),
    ] = Field(default_factory=lambda: [47, 52])
    return_rate: Annotated[
        Share,
        Parameter(
            N_("Rate of the return"),
            N_("per week"),
            N_("The share that goes from a plain to each of its rivers."),
            _SEASONAL,
        ),
    ] = 0.9
    along_river_rate: Annotated[
        Share,
        Parameter(
            N_("Rate of travel along rivers"),
            N_("per week"),
            N_("The share that goes from a river to a far larger one, during the return."),
            _SEASONAL,
        ),
    ] = 0.1

    price: Annotated[
        NonNegative | None,
        Parameter(N_("Price"), N_("{currency} a kg"), N_("The whole catch is sold."), HOUSEHOLDS),
    ] = None
