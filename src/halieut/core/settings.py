"""The keys of a scenario that are the same for every model."""

from typing import Annotated, Any

from pydantic import Field

from halieut.core.messages import N_
from halieut.core.outputs import Detail
from halieut.core.parameters import Name, Parameter, Positive, Section, Text, Year

MAX_YEARS = 1000
MAX_REPLICATES = 10_000


class Settings(Section):
    name: Annotated[
        Name, Parameter(N_("Name"), "", N_("What this option is called in results."))
    ] = "baseline"
    title: Annotated[Text, Parameter(N_("Title"), "", N_("The heading of the report."))] = ""
    years: Annotated[
        int,
        Field(ge=1, le=MAX_YEARS),
        Parameter(N_("Length of the run"), N_("years"), N_("How many years are simulated.")),
    ]
    first_year: Annotated[
        Year, Parameter(N_("First year"), "", N_("The number of the first year, such as 2025."))
    ] = 1
    seed: Annotated[
        int,
        Field(ge=0, le=10**15),
        Parameter(N_("Seed"), "", N_("The same seed gives the same random draws.")),
    ] = 0
    replicates: Annotated[
        int,
        Field(ge=1, le=MAX_REPLICATES),
        Parameter(N_("Replicates"), "", N_("How many runs to make, each with its own luck.")),
    ] = 1
    currency: Annotated[
        Name | None, Parameter(N_("Currency"), "", N_("The unit of all prices and costs."))
    ] = None
    detail: Annotated[
        Detail | None,
        Parameter(
            N_("Detail"),
            "",
            N_(
                "What is recorded: everything by year, the main outputs by step too, or everything"
                " by step. Left out: steps, unless the results would be large."
            ),
            choices=(N_("By year"), N_("Main outputs by step"), N_("Everything by step")),
        ),
    ] = None
    uncertain: Annotated[
        list[Annotated[str, Field(max_length=1000)]],
        Field(max_length=100),
        Parameter(
            N_("Uncertain values"),
            "",
            N_("Values drawn anew for each replicate, each as NAME=normal(MEAN, SD) or the like."),
        ),
    ] = Field(default_factory=list)
    biomass_limit: Annotated[
        Positive | None,
        Parameter(N_("Biomass limit"), "t", N_("The report gives the risk of falling below it.")),
    ] = None
    based_on: Annotated[
        Name | None,
        Parameter(
            N_("Based on"), "", N_("The example whose sources are cited for unchanged values.")
        ),
    ] = None
    notes: Annotated[
        list[Text],
        Field(max_length=100),
        Parameter(N_("Notes"), "", N_("Cautions that the report prints beside its findings.")),
    ] = Field(default_factory=list)
    references: Annotated[
        list[Text],
        Field(max_length=100),
        Parameter(N_("References"), "", N_("Works to cite, besides those of the model.")),
    ] = Field(default_factory=list)
    labels: Annotated[
        dict[Name, Text],
        Parameter(N_("Labels"), "", N_("How the report writes the names of options and gears.")),
    ] = Field(default_factory=dict)

    @property
    def last_year(self) -> int:
        return self.first_year + self.years - 1


class Change(Section):
    """New values for some parameters, from one step of the run on."""

    year: Annotated[Year, Parameter(N_("Year"), "", N_("The year from which the change holds."))]
    step: Annotated[
        int, Field(ge=1), Parameter(N_("Step"), "", N_("The step of that year, counted from 1."))
    ] = 1
    set: Annotated[
        dict[str, Any] | None, Parameter(N_("Set"), "", N_("Parameters and their new values."))
    ] = None
    multiply: Annotated[
        dict[str, Any] | None,
        Parameter(N_("Multiply"), "", N_("Parameters and the factors to multiply them by.")),
    ] = None
