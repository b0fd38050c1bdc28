"""The parameters as arrays, in grams, centimetres and weeks.

An axis of weeks starts with the model's year, not on 1 January.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.parameters import value_for
from halieut.core.settings import Settings
from halieut.core.yearly import by_year
from halieut.models.floodplain.gears import Gear
from halieut.models.floodplain.parameters import FloodplainParameters
from halieut.models.floodplain.species import WEEKS, Species

Table = NDArray[Any]  # of records, whose fields kernels read as attributes

TONNE = 1e6  # grams
IN_TONNES = 1 / TONNE
FINE, COARSE, FISH = range(3)
# The ways that a route can take. A fish that stays takes the first route of its habitat.
STAY, OUTWARD, RETURN, ALONG_RIVER, BETWEEN_PLAINS = range(5)
_WAYS = {
    ("river", "plain"): OUTWARD,
    ("plain", "river"): RETURN,
    ("river", "river"): ALONG_RIVER,
    ("plain", "plain"): BETWEEN_PLAINS,
}
_REFERENCE_EGG = 0.01  # grams


def record_type(**fields: type) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def _table(rows: list[dict[str, Any]]) -> Table:
    dtype = record_type(**{name: type(value) for name, value in rows[0].items()})
    return np.array([tuple(row.values()) for row in rows], dtype)


class Biology(NamedTuple):
    species: Table  # see `_traits`
    diet: Floats  # [species, food]
    spawning_rate: Floats  # [week, species]
    seasonal_moves: Floats  # [week, species, way]
    prey_exposure: float
    growth_variability: float
    birth_class_weeks: float
    weight_class_width: float


class River(NamedTuple):
    food: Floats  # [week, habitat, fine or coarse], in a mean year
    routes: Table  # see `_routes`
    first_route: Integers  # [habitat + 1]
    connected: Flags  # [week]


class Fishery(NamedTuple):
    catchability: Floats  # [week, habitat]: fishing mortality for a unit of effort
    effort: Floats  # [year, gear], if imposed
    effort_by_week: Floats  # [week, gear]: shares
    effort_by_habitat: Floats  # [habitat]: shares
    by_households: bool


class Livelihood(NamedTuple):
    gear_price: Floats
    gear_lifetime: Integers
    subsistence: float = 0.0
    reserve: float = 0.0
    effort_per_trip: float = 0.0
    learning_rate: float = 0.0
    information_sharing: float = 0.0
    exploration: float = 0.0


class Inputs(NamedTuple):
    parameters: FloodplainParameters
    biology: Biology
    river: River
    fishery: Fishery
    livelihood: Livelihood
    food_by_year: Floats


def weeks_of(window: list[int], first_week: int = 1) -> Flags:
    """Mark the weeks of a window, both ends included, in a year that begins in `first_week`."""
    first, last = window
    return (np.arange(WEEKS) + first_week - first) % WEEKS <= (last - first) % WEEKS


def food_cycle(p: FloodplainParameters) -> Floats:
    weeks, levels = np.array(p.food_cycle).T
    return np.interp(np.arange(WEEKS) + p.first_week, weeks, levels, period=WEEKS)


def _traits(species: Species, p: FloodplainParameters) -> dict[str, float | bool]:
    def weight_at(cm: float) -> float:
        return float(species.weight_coefficient * cm**species.weight_exponent)

    as_given = (
        "appetite appetite_exponent feeding_efficiency assimilation maintenance"
        " maintenance_exponent maturity_age spawn_share egg_weight base_mortality longevity"
    )
    egg_size = (species.egg_weight / _REFERENCE_EGG) ** p.larval_survival_exponent
    return {name: float(getattr(species, name)) for name in as_given.split()} | {
        "log_weight_at_1_cm": float(np.log(species.weight_coefficient)),
        "length_exponent": 1 / species.weight_exponent,
        "maturity_weight": weight_at(species.maturity_length),
        "fishable_weight": weight_at(p.fishable_length),
        "larval_survival": min(1.0, float(p.larval_survival * egg_size)),
        "recruit_weight": float(p.recruit_weight * species.egg_weight),
        "leaving_rate": species.leaving_rate if species.migration == "opportunistic" else 0.0,
        "price": (species.price or 0.0) / 1000,  # of a gram
        "is_prey": species.diet.fish == 0,
        "spawns_if_growing": species.spawning == "opportunistic",
    }


def _spawning_rates(species: Species, first_week: int) -> Floats:
    if species.spawning == "opportunistic":
        return np.full(WEEKS, species.spawning_rate)
    # Of those that have yet to spawn, one in five goes when five weeks are left, and so on.
    weeks_left = (species.spawning_weeks[1] - first_week - np.arange(WEEKS)) % WEEKS + 1
    return weeks_of(species.spawning_weeks, first_week) / weeks_left


def _seasonal_moves(species: Species, first_week: int) -> Floats:
    rates = np.zeros((WEEKS, BETWEEN_PLAINS + 1))
    if species.migration == "seasonal":
        returning = weeks_of(species.return_weeks, first_week)
        rates[:, OUTWARD] = species.outward_rate * weeks_of(species.outward_weeks, first_week)
        rates[:, RETURN] = species.return_rate * returning
        rates[:, ALONG_RIVER] = species.along_river_rate * returning
    return rates


def _biology(p: FloodplainParameters) -> Biology:
    species = p.species.values()
    return Biology(
        species=_table([_traits(one, p) for one in species]),
        diet=np.array([[s.diet.fine, s.diet.coarse, s.diet.fish] for s in species], np.float64),
        spawning_rate=np.stack([_spawning_rates(one, p.first_week) for one in species], axis=1),
        seasonal_moves=np.stack([_seasonal_moves(one, p.first_week) for one in species], axis=1),
        prey_exposure=float(p.prey_exposure),
        growth_variability=float(p.growth_variability),
        birth_class_weeks=float(p.birth_class_weeks),
        weight_class_width=float(p.weight_class_width),
    )


def _routes(p: FloodplainParameters) -> tuple[Table, Integers]:
    """Where fish can go from each habitat in turn, and where each habitat's routes begin."""
    habitats = list(p.habitats.values())
    place = {name: index for index, name in enumerate(p.habitats)}
    neighbours: list[set[int]] = [set() for _habitat in habitats]
    for here, habitat in enumerate(habitats):
        for name in habitat.links or ():
            neighbours[here].add(place[name])
            neighbours[place[name]].add(here)
    rows = []
    for here, habitat in enumerate(habitats):
        rows.append({"to": here, "way": STAY, "pull": 0.0})
        for there in sorted(neighbours[here]):
            other = habitats[there]
            pull = other.size / (habitat.size + other.size)
            rows.append({"to": there, "way": _WAYS[habitat.kind, other.kind], "pull": pull})
    return _table(rows), np.cumsum([0, *(1 + len(others) for others in neighbours)], dtype=np.int64)


def _river(p: FloodplainParameters) -> River:
    habitats, cycle = p.habitats.values(), food_cycle(p)
    amplitude = np.array([value_for(p.food_amplitude, habitat.kind) for habitat in habitats])
    mean = np.array([p.food * TONNE * habitat.size * habitat.richness for habitat in habitats])
    supply = mean * (1 + np.outer(cycle / cycle.mean() - 1, amplitude))
    food = supply[:, :, None] * np.array([p.fine_food_share, 1 - p.fine_food_share])
    return River(food, *_routes(p), weeks_of(p.connected_weeks, p.first_week))


def _effort_by_week(gear: Gear, wet: Flags) -> Floats:
    if gear.dry_season_share is None:
        return np.full(WEEKS, 1 / WEEKS)
    dry_share = gear.dry_season_share
    wet_weeks = int(wet.sum())
    return np.where(wet, (1 - dry_share) / wet_weeks, dry_share / (WEEKS - wet_weeks))


def _fishery(p: FloodplainParameters, settings: Settings) -> Fishery:
    habitats, gears = p.habitats.values(), p.gears.values()
    wet, sizes = weeks_of(p.wet_weeks, p.first_week), np.array([one.size for one in habitats])
    by_season = np.where(
        wet[:, None],
        [value_for(p.wet_catchability, habitat.kind) for habitat in habitats],
        [value_for(p.dry_catchability, habitat.kind) for habitat in habitats],
    )
    catchability = p.catchability * by_season / sizes
    if p.fishing == "households":
        return Fishery(catchability, np.zeros((0, 0)), np.zeros((0, 0)), np.zeros(0), True)
    weights = sizes * [habitat.effort_weight for habitat in habitats]
    return Fishery(
        catchability=catchability,
        effort=np.stack([by_year(gear.effort, settings) for gear in gears], axis=1),
        effort_by_week=np.stack([_effort_by_week(gear, wet) for gear in gears], axis=1),
        effort_by_habitat=weights / weights.sum(),
        by_households=False,
    )


def _livelihood(p: FloodplainParameters) -> Livelihood:
    prices = np.array([gear.price or 0 for gear in p.gears.values()], np.float64)
    lifetimes = np.array([gear.lifetime or 0 for gear in p.gears.values()], np.int64)
    if p.households is None:
        return Livelihood(prices, lifetimes)
    return Livelihood(
        prices,
        lifetimes,
        subsistence=float(p.households.subsistence),
        reserve=float(p.households.reserve_weeks * p.households.subsistence),
        effort_per_trip=float(p.households.effort_per_trip),
        learning_rate=float(p.households.learning_rate),
        information_sharing=float(p.households.information_sharing),
        exploration=float(p.households.exploration),
    )


def to_inputs(p: FloodplainParameters, settings: Settings) -> Inputs:
    food_by_year = by_year(p.food_by_year, settings)
    return Inputs(p, _biology(p), _river(p), _fishery(p, settings), _livelihood(p), food_by_year)
