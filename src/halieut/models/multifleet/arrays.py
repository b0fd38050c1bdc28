"""The parameters and the state as arrays.

Both relations are sparse. A *link* is a stock and a tactic that catches it; a *choice* is a fleet
and one of its tactics. Links are in order of stock and choices in order of fleet.
"""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.reuse import reused
from halieut.core.rules import Rules
from halieut.core.settings import Settings
from halieut.models.multifleet.parameters import MultifleetParameters

# Unsigned, which spares each look-up in the kernel a test for counting from the end.
Places = NDArray[np.uint32]


class Stocks(NamedTuple):
    growth: Floats  # per step
    capacity: Floats
    first_ratio: Floats
    first_link: Places  # and one past the last


class Links(NamedTuple):
    stock: Places
    tactic: Places
    price: Floats
    catchability: Floats  # [step of the year, link]
    inaccessible: Floats  # [step of the year, link], in tonnes
    recency_weight: float


class Tactics(NamedTuple):
    trips: Floats
    trip_cost: Floats
    opportunity_income: Floats
    stratum: Integers  # -1 if not surveyed
    area: Integers  # its place among the fishing tactics, which closures name; else -1


class Fleets(NamedTuple):
    sensitivity: Floats
    inertia: Floats
    first_choice: Places
    fleet: Places  # [choice]
    tactic: Places  # [choice]
    first_user: Places  # [tactic]: where its choices begin in `user`
    user: Places  # the choices, in order of tactic
    first_point: Integers
    point_step: Floats  # [point of a table of sizes], counted from the start of the run
    point_units: Floats


class Inputs(NamedTuple):
    stocks: Stocks
    links: Links
    tactics: Tactics
    fleets: Fleets
    pairs: list[tuple[int, int]]  # the stock and tactic of each link


class Memory(NamedTuple):
    """What passes from one step to the next."""

    biomass: Floats
    yields: Floats  # [step of the year, link]: the latest catch per trip at that step
    habits: Floats  # [choice]: the share of the fleet that last picked it


class Step(NamedTuple):
    """What a step works out. None of it is kept."""

    units: Floats  # [fleet]
    tonnes: Floats  # [tactic], per trip: expected at first, then landed
    value: Floats  # [tactic], likewise
    trips: Floats  # [tactic]
    expected_income: Floats  # [choice]
    open_share: Floats  # [choice], of the step
    weight: Floats  # [choice], in the logit
    shares: Floats  # [choice], of the fleet's time
    effort: Floats  # [choice], in trips
    habits: Floats  # [choice]: as `shares`, but time ashore keeps the old habits
    biomass: Floats  # at the end


class Search(NamedTuple):
    """Work arrays, with a row for each quota in force."""

    stops: Flags  # [quota, tactic]: the tactic catches a stock that the quota counts
    closing: Floats  # [quota]: the share of the step after which it is met
    taken: Floats  # [quota], in this step
    counted: Floats  # [tactic]: one quota's tonnes in a trip


@dataclass
class State:
    memory: Memory
    step: Step
    pairs: list[tuple[int, int]]

    def follow_links(self, pairs: list[tuple[int, int]]) -> None:
        """A timed change may add a link. Until then, the tactic caught none of that stock."""
        if pairs != self.pairs:
            places = {pair: place for place, pair in enumerate(pairs)}
            yields = np.zeros((len(self.memory.yields), len(pairs)))
            yields[:, [places[pair] for pair in self.pairs]] = self.memory.yields
            self.memory, self.pairs = self.memory._replace(yields=yields), pairs


def _columns(rows: list[tuple[float, ...]], count: int) -> Floats:
    return np.array(rows, dtype=np.float64).reshape(-1, count).T.copy()


def _starts(counts: list[int]) -> Places:
    return np.array([0, *accumulate(counts)], dtype=np.uint32)


def _resource(p: MultifleetParameters) -> tuple[Stocks, Links, list[tuple[int, int]]]:
    rows: dict[str, list[tuple[int, float, float]]] = {name: [] for name in p.stocks}
    for place, one in enumerate(p.tactics.values()):
        hidden = one.inaccessible_share
        for name, catchability in one.catchability.items():
            rows[name].append((place, catchability, hidden.get(name, 0.0)))
    pairs = [(place, row[0]) for place, own in enumerate(rows.values()) for row in own]
    tactic, q, alpha = _columns([row for own in rows.values() for row in own], 3)
    counts = [len(own) for own in rows.values()]
    stock = np.arange(len(counts), dtype=np.uint32).repeat(counts)

    steps, exports = p.steps_per_year, p.export_price_multiplier
    growth, capacity, first_ratio, strength, peak, rise, price = _columns(
        [
            (
                s.growth_rate / steps,
                s.carrying_capacity,
                s.initial_biomass_ratio,
                s.season_strength,
                s.season_peak,
                s.inaccessible_rise,
                s.price * exports if s.exported else s.price,
            )
            for s in p.stocks.values()
        ],
        7,
    )
    # 0 at the peak of the season and 2 half a year later, by [step of the year, stock].
    off_season = 1 - np.cos(2 * np.pi * (np.arange(0.5, steps)[:, None] / steps - peak))
    accessibility = np.exp(-strength * off_season).take(stock, axis=1)
    inaccessible = np.minimum(1.0, alpha * (1 + rise / 2 * off_season).take(stock, axis=1))
    links = Links(
        stock,
        tactic.astype(np.uint32),
        price.take(stock),
        q * accessibility,
        capacity.take(stock) * inaccessible,
        float(p.recency_weight),
    )
    return Stocks(growth, capacity, first_ratio, _starts(counts)), links, pairs


@reused
def _tactics(p: MultifleetParameters) -> Tactics:
    tactics = p.tactics.values()
    strata: dict[str | None, int] = {name: place for place, name in enumerate(p.strata)}
    trips, cost, income = _columns(
        [(t.trips_per_step, t.trip_cost, t.opportunity_income) for t in tactics], 3
    )
    areas = iter(range(len(tactics)))
    return Tactics(
        trips,
        cost,
        income,
        np.array([strata.get(t.stratum, -1) for t in tactics], dtype=np.int64),
        np.array([next(areas) if t.kind == "fishing" else -1 for t in tactics], dtype=np.int64),
    )


@reused
def _fleets(p: MultifleetParameters, first_year: int) -> Fleets:
    fleets = p.fleets.values()
    places = {name: place for place, name in enumerate(p.tactics)}
    sizes = [f.units if isinstance(f.units, list) else [(0.0, f.units)] for f in fleets]
    dates, units = _columns([point for points in sizes for point in points], 2)
    sensitivity, inertia = _columns([(f.sensitivity, f.inertia) for f in fleets], 2)
    counts = [len(f.tactics) for f in fleets]
    tactic = np.array([places[name] for f in fleets for name in f.tactics], dtype=np.uint32)
    return Fleets(
        sensitivity,
        inertia,
        _starts(counts),
        np.arange(len(counts), dtype=np.uint32).repeat(counts),
        tactic,
        _starts(np.bincount(tactic, minlength=len(places)).tolist()),
        tactic.argsort(kind="stable").astype(np.uint32),
        _starts([len(points) for points in sizes]).astype(np.int64),
        # Rounded, so that a date meant to be on a step is on it.
        ((dates - first_year) * p.steps_per_year).round(6),
        units,
    )


def to_inputs(p: MultifleetParameters, settings: Settings) -> Inputs:
    stocks, links, pairs = _resource(p)
    return Inputs(stocks, links, _tactics(p), _fleets(p, settings.first_year), pairs)


def empty_state(inputs: Inputs) -> State:
    """The kernel fills it at the first step, so that a change dated that step counts in full."""
    stocks, tactics = len(inputs.stocks.growth), len(inputs.tactics.trips)
    fleets, choices = len(inputs.fleets.inertia), len(inputs.fleets.tactic)
    memory = Memory(np.zeros(stocks), np.zeros(inputs.links.catchability.shape), np.zeros(choices))
    step = Step(*map(np.zeros, (fleets, *[tactics] * 3, *[choices] * 6, stocks)))
    return State(memory, step, inputs.pairs)


def quota_search(inputs: Inputs, rules: Rules) -> Search:
    quotas, links = len(rules.quotas), inputs.links
    stops = np.zeros((quotas, len(inputs.tactics.trips)), dtype=np.bool_)
    for row, policy in zip(stops, rules.quotas, strict=True):
        counted = rules.covers_stock[policy, links.stock] & links.catchability.any(axis=0)
        row[links.tactic[counted]] = True
    return Search(stops, np.zeros(quotas), np.zeros(quotas), np.zeros(stops.shape[1]))
