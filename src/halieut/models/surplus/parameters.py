"""The surplus model's parameters."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.parameters import NonNegative, OneOrCurve, Parameter, Positive, Section, When

MAX_GROWTH_RATE, MAX_SHAPE, MAX_DEPLETION, MAX_MORTALITY = 20, 20, 5, 1000
EFFORT_UNIT = N_("effort units")

Factors = Annotated[
    list[Annotated[float, Field(ge=1e-9, le=1e9)]], Field(min_length=1, max_length=10_000)
]
_BY_REPLICATE = N_("A factor for each replicate in turn.")


class ReplicateFactors(Section):
    growth_rate: Annotated[
        Factors | None, Parameter(N_("Factors of the growth rate"), "", _BY_REPLICATE)
    ] = None
    carrying_capacity: Annotated[
        Factors | None, Parameter(N_("Factors of the carrying capacity"), "", _BY_REPLICATE)
    ] = None
    shape: Annotated[Factors | None, Parameter(N_("Factors of the shape"), "", _BY_REPLICATE)] = (
        None
    )
    catchability: Annotated[
        Factors | None, Parameter(N_("Factors of catchability"), "", _BY_REPLICATE)
    ] = None
    initial_biomass_ratio: Annotated[
        Factors | None,
        Parameter(N_("Factors of the first biomass"), "", _BY_REPLICATE, at_start=True),
    ] = None


class SurplusParameters(Section):
    growth_rate: Annotated[
        float,
        Field(ge=1e-6, le=MAX_GROWTH_RATE),
        Parameter(
            N_("Intrinsic growth rate"),
            N_("per year"),
            N_("The r of the equation. Fishing mortality at MSY is r over the shape."),
            topic=N_("Stock"),
        ),
    ]
    carrying_capacity: Annotated[
        Positive,
        Parameter(N_("Carrying capacity"), "t", N_("K, the biomass of the stock left unfished.")),
    ]
    shape: Annotated[
        float,
        Field(ge=0.01, le=MAX_SHAPE),
        Parameter(
            N_("Shape of the production curve"),
            "",
            N_("The m of the equation: 2 is Schaefer, 1 is Fox, any other is Pella-Tomlinson."),
        ),
    ] = 2.0
    initial_biomass_ratio: Annotated[
        float,
        Field(gt=0, le=MAX_DEPLETION),
        Parameter(
            N_("First biomass over carrying capacity"),
            "",
            N_("1 is a stock that has not been fished."),
            at_start=True,
        ),
    ] = 1.0
    inaccessible_biomass: Annotated[
        NonNegative,
        Parameter(
            N_("Biomass out of reach"), "t", N_("Only the biomass above this can be caught.")
        ),
    ] = 0.0
    production_sd: Annotated[
        float,
        Field(ge=0, le=2),
        Parameter(
            N_("Yearly noise on production"),
            "",
            N_("The standard deviation of each year's shock to production per unit of biomass."),
        ),
    ] = 0.0
    catchability: Annotated[
        Positive,
        Parameter(
            N_("Catchability"),
            N_("per effort unit"),
            N_("q: fishing mortality is q times the year's effort."),
            topic=N_("Fishing"),
        ),
    ]
    driver: Annotated[
        Literal["effort", "catch", "open_access"],
        Parameter(
            N_("What sets fishing"),
            "",
            N_("A given effort, a given catch, or an effort that grows with profit."),
            choices=(N_("Effort"), N_("Catch"), N_("Open access")),
        ),
    ] = "effort"
    effort: Annotated[
        OneOrCurve[NonNegative] | None,
        Parameter(
            N_("Yearly effort"),
            EFFORT_UNIT,
            N_("A number, or points [year, effort]. Under open access, the effort to start from."),
            When("driver", "effort", "open_access"),
        ),
    ] = None
    catch: Annotated[
        OneOrCurve[NonNegative] | None,
        Parameter(
            N_("Catch sought"),
            N_("t a year"),
            N_("A number, or points [year, catch]."),
            When("driver", "catch"),
        ),
    ] = None
    entry_rate: Annotated[
        float,
        Field(ge=0, le=100),
        Parameter(
            N_("Speed of entry and exit"),
            N_("per year"),
            N_("Effort grows at this rate times profit over the cost of that effort."),
            When("driver", "open_access"),
        ),
    ] = 0.3
    max_fishing_mortality: Annotated[
        float,
        Field(gt=0, le=MAX_MORTALITY),
        Parameter(
            N_("Greatest fishing mortality"),
            N_("per year"),
            N_("The most that the fleet can exert, whatever it seeks or earns."),
            When("driver", "catch", "open_access"),
        ),
    ] = 5.0
    effort_per_fisher: Annotated[
        Positive | None,
        Parameter(
            N_("Yearly effort of a fisher"),
            EFFORT_UNIT,
            N_("Turns effort into fishers or boats. Licence caps and fees need it."),
        ),
    ] = None
    price: Annotated[
        NonNegative,
        Parameter(
            N_("Price"),
            N_("{currency} a tonne"),
            N_("Paid to fishers for their catch."),
            topic=N_("Prices and costs"),
        ),
    ] = 0.0
    effort_cost: Annotated[
        NonNegative,
        Parameter(
            N_("Cost of effort"),
            N_("{currency} an effort unit"),
            N_("All costs, with what labour and capital could earn elsewhere."),
        ),
    ] = 0.0
    discount_rate: Annotated[
        float,
        Field(ge=0, le=1),
        Parameter(N_("Discount rate"), N_("per year"), N_("For present values; 0.1 is 10%.")),
    ] = 0.0
    replicate_factors: Annotated[
        ReplicateFactors,
        Parameter(
            N_("Uncertainty of the stock's parameters"),
            "",
            N_("Lists of equal length, as an assessment writes them, that multiply the values."),
            topic=N_("Uncertainty"),
        ),
    ] = Field(default_factory=ReplicateFactors)
