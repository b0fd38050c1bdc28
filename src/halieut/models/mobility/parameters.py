"""The mobility model's parameters."""

from typing import Annotated, Literal

from pydantic import Field

from halieut.core.calendar import DAYS
from halieut.core.messages import N_, _
from halieut.core.parameters import (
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
)
from halieut.core.policies import Date

MAX_SITES = 5000
MAX_TYPES = 50
MAX_FISHERS = 5_000_000
MAX_ROWS = 100_000

_TONNES = ("t", "tonne", "tonnes", "metric_ton", "metric_tons", "Mg", "1000 kg")


class _Unless(When):
    """A parameter counts only when `option` is left out."""

    def holds(self, tables: tuple[Section, ...]) -> bool:
        return not super().holds(tables)

    def __str__(self) -> str:
        return _("{option} is left out", option=self.option)


class Site(Section):
    name: Annotated[
        Name,
        Parameter(N_("Site"), "", N_("Its name in policies, tables and results."), at_start=True),
    ]
    zone: Annotated[
        Name,
        Parameter(N_("Zone"), "", N_("The country or region that it lies in."), at_start=True),
    ]
    carrying_capacity: Annotated[
        NonNegative | None,
        Parameter(
            N_("Carrying capacity of the site"),
            "t",
            N_("The biomass that the site holds when nobody fishes."),
            _Unless("capacity_field"),
        ),
    ] = None
    surcharge: Annotated[
        OneOrEach[NonNegative],
        Parameter(
            N_("Surcharge"),
            "",
            N_("A trip here costs trip_cost × (1 + surcharge); for all or for each type."),
        ),
    ] = 0.0
    initial_biomass: Annotated[
        NonNegative | None,
        Parameter(
            N_("Biomass at the start"), "t", N_("Left out: the site starts full."), at_start=True
        ),
    ] = None
    longitude: Annotated[
        Annotated[float, Field(ge=-180, le=360)] | None,
        Parameter(N_("Longitude"), N_("degrees east"), N_("Used for the map only."), at_start=True),
    ] = None
    latitude: Annotated[
        Annotated[float, Field(ge=-90, le=90)] | None,
        Parameter(N_("Latitude"), N_("degrees north"), N_("Used for the map only."), at_start=True),
    ] = None


class Link(Section):
    site: Annotated[Name, Parameter(N_("Site"), "", N_("One end of the link."))]
    neighbour: Annotated[Name, Parameter(N_("Neighbour"), "", N_("The other end."))]


class Flow(Section):
    """One row of a matrix between sites."""

    site: Annotated[Name, Parameter(N_("Site of origin"), "", N_("Where the fish come from."))]
    to: Annotated[
        dict[Name, Share],
        Parameter(
            N_("Shares by destination"),
            N_("per step"),
            N_(
                "The share that goes to each site. The rest stays; but if the site of origin is"
                " itself listed, the rest is lost."
            ),
        ),
    ]
    start: Annotated[
        Date | None,
        Parameter(N_("First day of the season"), N_("MM-DD"), N_("With no dates: all year.")),
    ] = None
    end: Annotated[
        Date | None,
        Parameter(N_("Last day of the season"), N_("MM-DD"), N_("It may fall after the new year.")),
    ] = None


class CapacityField(Section):
    """What `files/netcdf_fields.py` makes of a NetCDF variable."""

    times: Annotated[
        list[Number],
        Field(min_length=1, max_length=1_000_000),
        Parameter(
            N_("Times of the field"),
            N_("years"),
            N_("2025.5 is the middle of 2025. Intervals need one more time, where the last ends."),
        ),
    ]
    timing: Annotated[
        Literal["instants", "intervals"],
        Parameter(
            N_("Timing of the field"),
            "",
            N_("Values at instants are joined by straight lines; others hold over their interval."),
            choices=(N_("Instants"), N_("Intervals")),
        ),
    ] = "instants"
    repeats: Annotated[
        bool,
        Parameter(N_("Field repeats"), "", N_("The field spans one year, and serves for all.")),
    ] = False
    # Lists, not a table: tables merge, and an inherited field would fill the holes of a new one.
    sites: Annotated[
        Names, Parameter(N_("Sites of the field"), "", N_("In the order of their values."))
    ]
    values: Annotated[
        list[Annotated[list[NonNegative], Field(min_length=1)]],
        Parameter(
            N_("Carrying capacity of the site"), "t", N_("For each site, its value at each time.")
        ),
    ]


class MobilityParameters(Section):
    steps_per_year: Annotated[
        int,
        Field(ge=1, le=DAYS),
        Parameter(
            N_("Steps in a year"),
            "",
            N_("A fisher makes at most one trip in a step. Rates are per step."),
            at_start=True,
            topic=N_("Growth"),
        ),
    ] = 24

    growth_rate: Annotated[
        float,
        Field(ge=0, le=3),
        Parameter(N_("Growth rate"), N_("per step"), N_("The r of logistic growth at each site.")),
    ]

    fisher_types: Annotated[
        Names,
        Parameter(
            N_("Types of fisher"),
            "",
            N_("Their names, which policies give as fleets."),
            at_start=True,
            topic=N_("Fishers"),
        ),
    ] = Field(default_factory=lambda: ["all"])
    initial_fishers: Annotated[
        OneOrEach[Annotated[int, Field(ge=0, le=MAX_FISHERS)]],
        Parameter(
            N_("Fishers at the start"),
            N_("fishers"),
            N_("How many there are of each type. They start at random home sites."),
            at_start=True,
        ),
    ]
    home_zones: Annotated[
        OneOrEach[Names] | None,
        Parameter(
            N_("Home zones"),
            "",
            N_("Where fishers start and join; for all or for each type. Left out: every zone."),
        ),
    ] = None
    catchability: Annotated[
        OneOrEach[Share],
        Parameter(
            N_("Catchability"),
            N_("per trip"),
            N_("The share of a site's biomass that a trip takes; for all or for each type."),
        ),
    ]
    trip_cost: Annotated[
        OneOrEach[Positive],
        Parameter(
            N_("Cost of a trip"),
            "{currency}",
            N_("Before any surcharge; for all or for each type."),
        ),
    ]
    profit_threshold: Annotated[
        OneOrEach[Number],
        Parameter(
            N_("Profit threshold"),
            "{currency}",
            N_("The least gain for which a fisher sets out; for all or for each type."),
        ),
    ] = 0.0
    search_radius: Annotated[
        OneOrEach[Annotated[int, Field(ge=0, le=MAX_SITES)]],
        Parameter(
            N_("Search radius"),
            N_("links"),
            N_("How far one move may go; for all or for each type."),
        ),
    ] = 1
    max_moves: Annotated[
        int,
        Field(ge=0, le=1000),
        Parameter(
            N_("Moves before leaving"),
            "",
            N_("After this many fruitless moves in a row, a fisher leaves the fishery."),
        ),
    ] = 3
    retry_same_step: Annotated[
        bool,
        Parameter(
            N_("Fishing straight after a move"),
            "",
            N_("A fisher tries the new site at once. Otherwise a move costs the step."),
        ),
    ] = False
    exit_cost: Annotated[
        OneOrEach[NonNegative],
        Parameter(
            N_("Cost of leaving"),
            "{currency}",
            N_(
                "Paid on leaving the fishery. A fisher holds on for one more step for each"
                " trip_cost in it; for all or for each type."
            ),
        ),
    ] = 0.0
    reinvestment_rate: Annotated[
        OneOrEach[NonNegative],
        Parameter(
            N_("Reinvestment rate"),
            "",
            N_(
                "This share of a step's gain, divided by trip_cost, is the number of fishers who"
                " join; for all or for each type."
            ),
        ),
    ]
    fixed_fleet: Annotated[
        bool,
        Parameter(N_("Fixed fleet"), "", N_("Nobody joins, and nobody leaves of their own will.")),
    ] = False

    open_zones: Annotated[
        Annotated[list[Name], Field(max_length=MAX_SITES)] | None,
        Parameter(
            N_("Open zones"),
            "",
            N_("The zones that may be fished. Left out: all."),
            topic=N_("Borders"),
        ),
    ] = None
    crossing_chance: Annotated[
        OneOrCurve[Share],
        Parameter(
            N_("Chance of crossing a border"),
            N_("per move"),
            N_(
                "The chance that a move may enter another open zone: a number, or points [year,"
                " chance]. The way home is always open."
            ),
        ),
    ] = 1.0

    initial_price: Annotated[
        NonNegative,
        Parameter(
            N_("Price at the start"),
            N_("{currency} a tonne"),
            N_("Paid to fishers at every site."),
            at_start=True,
            topic=N_("Market"),
        ),
    ]
    max_demand: Annotated[
        NonNegative,
        Parameter(N_("Greatest demand"), N_("t a step"), N_("What buyers would take for free.")),
    ]
    price_sensitivity: Annotated[
        NonNegative,
        Parameter(
            N_("Price sensitivity"),
            N_("t per {currency}"),
            N_("Demand is max_demand / (1 + price_sensitivity × price)."),
        ),
    ]
    price_adjustment: Annotated[
        NonNegative,
        Parameter(
            N_("Price adjustment"),
            N_("{currency} a tonne, per t"),
            N_("How much the price rises in a step for each tonne of unmet demand."),
        ),
    ]
    fixed_price: Annotated[
        bool, Parameter(N_("Fixed price"), "", N_("The price stays where it is."))
    ] = False

    sites: Annotated[
        list[Site],
        Field(min_length=1, max_length=MAX_SITES),
        Parameter(N_("Sites"), "", N_("The fishing grounds, a row each."), topic=N_("Sites")),
    ]
    links: Annotated[
        Annotated[list[Link], Field(max_length=MAX_ROWS)] | None,
        Parameter(
            N_("Links"),
            "",
            N_("Pairs of neighbouring sites. Left out: a coast, in the order of the sites."),
        ),
    ] = None
    capacity_field: Annotated[
        CapacityField | None,
        Parameter(
            N_("Field of carrying capacity"),
            "t",
            N_("Carrying capacity by site and time: the name of a NetCDF file, or its content."),
            netcdf_units=_TONNES,
        ),
    ] = None
    fish_movement: Annotated[
        list[Flow],
        Field(max_length=MAX_ROWS),
        Parameter(
            N_("Movement of fish"), "", N_("Where each site's biomass goes in a step, by season.")
        ),
    ] = Field(default_factory=list)
    larval_connectivity: Annotated[
        list[Flow],
        Field(max_length=MAX_ROWS),
        Parameter(N_("Larval connectivity"), "", N_("Where each site's new growth settles.")),
    ] = Field(default_factory=list)

    @property
    def site_names(self) -> list[str]:
        return [site.name for site in self.sites]

    @property
    def zones(self) -> dict[str, list[str]]:
        """The sites of each zone, both in the order of the table."""
        zones: dict[str, list[str]] = {}
        for site in self.sites:
            zones.setdefault(site.zone, []).append(site.name)
        return zones
