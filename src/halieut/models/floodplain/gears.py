"""The parameters of gears and of the households that use them."""

from typing import Annotated

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.parameters import (
    Curve,
    Names,
    NonNegative,
    OneOrCurve,
    Parameter,
    Section,
    Share,
    When,
)
from halieut.models.floodplain.species import HOUSEHOLDS, Duration, Rate

MAX_FISHERS = 200_000
IMPOSED = When("fishing", "imposed")

Count = Annotated[int, Field(ge=0, le=MAX_FISHERS)]


class Gear(Section):
    selectivity: Annotated[
        Curve[Share],
        Field(max_length=50),
        Parameter(
            N_("Selectivity"),
            "",
            N_("Steps [cm, share]: each holds from its length up. Shorter fish escape."),
        ),
    ]
    power: Annotated[
        Rate, Parameter(N_("Fishing power"), "", N_("Scales the catchability of this gear."))
    ] = 1.0
    effort: Annotated[
        OneOrCurve[NonNegative] | None,
        Parameter(
            N_("Imposed effort"),
            N_("effort units"),
            N_("A year's total: a number, or points [year, effort]."),
            IMPOSED,
        ),
    ] = None
    dry_season_share: Annotated[
        Share | None,
        Parameter(
            N_("Share of effort in the dry season"),
            "",
            N_("The rest is in the wet season. Left out: the same effort every week."),
            IMPOSED,
            optional=True,
        ),
    ] = None
    price: Annotated[
        Annotated[float, Field(ge=1e-6, le=1e15)] | None,
        Parameter(N_("Price of the gear"), "{currency}", N_("For one unit of gear."), HOUSEHOLDS),
    ] = None
    lifetime: Annotated[
        Duration | None,
        Parameter(
            N_("Life of the gear"), N_("weeks"), N_("A unit ages whether used or not."), HOUSEHOLDS
        ),
    ] = None


class FisherType(Section):
    arrivals: Annotated[
        Count,
        Parameter(N_("Arrivals"), N_("fishers"), N_("Newcomers at the start of every year.")),
    ]
    fishers: Annotated[
        Count,
        Parameter(
            N_("Fishers at the start"),
            N_("fishers"),
            N_("They come in the first year, besides its arrivals."),
            at_start=True,
        ),
    ] = 0
    initial_cash: Annotated[
        NonNegative,
        Parameter(N_("Starting cash"), "{currency}", N_("A newcomer has this, and no gear.")),
    ]
    habitats: Annotated[
        Names | None,
        Parameter(N_("Habitats"), "", N_("Where these fishers may fish. Left out: everywhere.")),
    ] = None
    plain_access: Annotated[
        Share,
        Parameter(
            N_("Access to the plains"),
            "",
            N_("The chance that a newcomer gets the right to fish plains, for life."),
        ),
    ] = 1.0


class Households(Section):
    subsistence: Annotated[
        NonNegative,
        Parameter(
            N_("Subsistence"),
            N_("{currency} a week"),
            N_("A fisher who cannot pay it and has no gear leaves."),
        ),
    ]
    effort_per_trip: Annotated[
        float,
        Field(ge=1e-12, le=1e6),
        Parameter(N_("Effort of a trip"), N_("effort units"), N_("With one unit of gear.")),
    ]
    gear_slots: Annotated[
        int,
        Field(ge=1, le=50),
        Parameter(
            N_("Most gear held"),
            N_("units"),
            N_("A fisher makes one trip a week with each unit, and one more."),
            at_start=True,
        ),
    ] = 5
    reserve_weeks: Annotated[
        Rate,
        Parameter(
            N_("Cash reserve"),
            N_("weeks"),
            N_("Of subsistence, kept back when buying, except by those who have no gear."),
        ),
    ] = 13.0
    learning_rate: Annotated[
        Share,
        Parameter(
            N_("Learning rate"), "", N_("How far a week's catch moves what a fisher expects.")
        ),
    ] = 0.3
    information_sharing: Annotated[
        Share,
        Parameter(
            N_("Sharing of information"), "", N_("The weight of others' trips against one's own.")
        ),
    ] = 0.5
    exploration: Annotated[
        Share,
        Parameter(N_("Exploration"), "", N_("The share of trips whose habitat is left to chance.")),
    ] = 0.05
    initial_expectation: Annotated[
        NonNegative,
        Parameter(
            N_("First expectation"),
            N_("kg a trip"),
            N_("What newcomers expect when there is nobody to ask."),
        ),
    ] = 5.0
