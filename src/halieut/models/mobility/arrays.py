"""The mobility model's parameters and state, as the arrays that its kernel reads."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.calendar import Calendar
from halieut.core.errors import InputError
from halieut.core.model import Luck
from halieut.core.parameters import value_for
from halieut.core.settings import Settings
from halieut.core.yearly import at_moments
from halieut.models.mobility import geography
from halieut.models.mobility.geography import Capacity, Matrix, Reach
from halieut.models.mobility.parameters import MobilityParameters

# A fisher is one number, so that a shuffle moves little memory: from the low bits up, the site,
# the type, and the count of fruitless moves.
Rows = Integers
TYPE_BIT, COUNT_BIT = 16, 32
# The random processes. Each has a seed of its own; see `dice.py`.
_PROCESSES = ORDER, MOVES, BORDER, ENTRY, EXIT = range(5)


class Sea(NamedTuple):
    steps_per_year: int
    growth_rate: float
    zone: Integers  # [site]
    capacity: Capacity
    larvae: Matrix
    movement: Matrix


class Fleet(NamedTuple):
    catchability: Floats  # [type], as are the next four
    trip_cost: Floats
    profit_threshold: Floats
    exit_cost: Floats
    reinvestment_rate: Floats
    site_cost: Floats  # [type, site]: of a trip, with the surcharge
    is_home: Flags  # [type, site]
    home_sites: Integers  # [type, as many as `home_count`]
    home_count: Integers  # [type]
    zone_is_open: Flags  # [site]
    crossing_chance: Floats  # [step]
    reach: Reach
    max_moves: int
    retries: bool
    is_fixed: bool


class Market(NamedTuple):
    max_demand: float
    price_sensitivity: float
    price_adjustment: float
    is_fixed: bool


class Inputs(NamedTuple):
    sea: Sea
    fleet: Fleet
    market: Market
    parameters: MobilityParameters
    first_year: int


class World(NamedTuple):
    """What passes from one step to the next, besides the fishers' rows."""

    biomass: Floats  # [site]
    price: Floats  # [1]
    fishers: Integers  # [type]
    seeds: NDArray[np.uint64]  # [process]


class Work(NamedTuple):
    """What lasts for one step."""

    dice: NDArray[np.uint64]  # [process]
    picks: NDArray[np.uint32]  # for the shuffle
    growth: Floats  # [site]
    shift: Floats  # [site]: what a matrix adds or takes
    open_share: Floats  # [type, site]
    catch: Floats  # [type, site], as are the next two
    trips: Floats
    present: Floats
    gain: Floats  # [type], as are the rest
    joining: Floats
    leaving: Floats
    departed: Floats  # of their own will
    parts: Floats


class Choices(NamedTuple):
    """The open sites in reach of each site, listed again whenever one opens or closes."""

    sites: NDArray[np.int16]
    bounds: Integers  # [type, site]: where its list starts, where those over a border do, the end


@dataclass
class State:
    rows: Rows  # with room to spare
    world: World
    work: Work
    choices: Choices
    failure: InputError | None = None  # what stopped the run, in the middle of a step

    def make_room(self, fishers: int) -> None:
        rows = np.zeros(fishers + fishers // 2, dtype=np.int64)
        rows[: len(self.rows)] = self.rows
        self.rows = rows

    def fit_choices(self, reach: Reach) -> None:
        """A timed change may have widened the search."""
        if self.choices.sites.size < reach.pairs:
            self.choices = self.choices._replace(sites=np.zeros(reach.pairs, dtype=np.int16))


def to_inputs(p: MobilityParameters, settings: Settings) -> Inputs:
    calendar, names = Calendar(p.steps_per_year), p.site_names
    steps = np.arange(settings.years * p.steps_per_year)
    moments = settings.first_year + (steps + 0.5) / p.steps_per_year
    zones = {name: index for index, name in enumerate(p.zones)}
    sea = Sea(
        steps_per_year=p.steps_per_year,
        growth_rate=float(p.growth_rate),
        zone=np.array([zones[site.zone] for site in p.sites], dtype=np.int64),
        capacity=geography.capacity(p, moments),
        larvae=geography.matrix(p.larval_connectivity, names, calendar),
        movement=geography.matrix(p.fish_movement, names, calendar),
    )
    market = Market(
        float(p.max_demand), float(p.price_sensitivity), float(p.price_adjustment), p.fixed_price
    )
    return Inputs(sea, _fleet(p, moments), market, p, settings.first_year)


def _fleet(p: MobilityParameters, moments: Floats) -> Fleet:
    def by_type(value: Any) -> Floats:
        return np.array([value_for(value, name) for name in p.fisher_types], dtype=np.float64)

    def in_zones(zones: list[str] | None) -> Flags:
        chosen = set(zones or ())
        return np.array([zones is None or site.zone in chosen for site in p.sites])

    trip_cost = by_type(p.trip_cost)
    surcharge = np.array([[value_for(s.surcharge, n) for s in p.sites] for n in p.fisher_types])
    homes = p.home_zones or list(p.zones)
    is_home = np.array([in_zones(value_for(homes, name)) for name in p.fisher_types])
    return Fleet(
        catchability=by_type(p.catchability),
        trip_cost=trip_cost,
        profit_threshold=by_type(p.profit_threshold),
        exit_cost=by_type(p.exit_cost),
        reinvestment_rate=by_type(p.reinvestment_rate),
        site_cost=trip_cost[:, None] * (1.0 + surcharge),
        is_home=is_home,
        home_sites=np.argsort(~is_home, axis=1, kind="stable"),
        home_count=is_home.sum(axis=1, dtype=np.int64),
        zone_is_open=in_zones(p.open_zones),
        crossing_chance=at_moments(p.crossing_chance, moments),
        reach=geography.reach(p),
        max_moves=p.max_moves,
        retries=p.retry_same_step,
        is_fixed=p.fixed_fleet,
    )


def first_state(inputs: Inputs, luck: Luck) -> State:
    p, fleet = inputs.parameters, inputs.fleet
    counts = np.array([value_for(p.initial_fishers, n) for n in p.fisher_types], dtype=np.int64)
    rows = np.zeros(counts.sum() + 1000, dtype=np.int64)
    placing = luck.stream("first sites")
    for kind, end in enumerate(np.cumsum(counts)):
        homes = placing.integers(fleet.home_count[kind], size=counts[kind])
        rows[end - counts[kind] : end] = fleet.home_sites[kind, homes] | kind << TYPE_BIT
    world = World(
        biomass=_first_biomass(inputs),
        price=np.array([p.initial_price], dtype=np.float64),
        fishers=counts,
        seeds=luck.stream("seeds").integers(2**64, size=len(_PROCESSES), dtype=np.uint64),
    )
    types, sites = fleet.is_home.shape
    work = Work(
        world.seeds.copy(),
        np.zeros(1024, dtype=np.uint32),
        *np.zeros((2, sites)),
        *np.zeros((4, types, sites)),
        *np.zeros((5, types)),
    )
    choices = Choices(np.zeros(0, dtype=np.int16), np.zeros((types, sites, 3), dtype=np.int64))
    return State(rows, world, work, choices)


def _first_biomass(inputs: Inputs) -> Floats:
    values, row, weight = inputs.sea.capacity
    full = values[0]
    if row.size:
        full = values[row[0]] + weight[0] * (values[row[0] + 1] - values[row[0]])
    given = [site.initial_biomass for site in inputs.parameters.sites]
    return np.array([k if b is None else b for k, b in zip(full, given, strict=True)], np.float64)
