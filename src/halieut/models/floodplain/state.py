"""What a run remembers (fish, eggs and fishers), and the kernel's work arrays."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.core.rules import Rules
from halieut.models.floodplain.arrays import TONNE, Inputs, Table, record_type
from halieut.models.floodplain.gears import MAX_FISHERS
from halieut.models.floodplain.parameters import FloodplainParameters

MAX_GROUPS = 500_000
MAX_EXPECTATIONS = 20_000_000  # fishers × habitats × gears
ROUNDING = 1e-6  # weeks: a merged group's birth is a mean, and may just miss a whole week
NEVER = -(10**9)  # a step long past
EMPTY = -1  # in a slot for gear, for a trip or for a pool

# Fish of one species, habitat and growth type, alike in age and weight.
GROUP = record_type(
    species=np.uint16,
    habitat=np.uint16,
    growth_type=np.int16,  # -1, 0 or 1: slow, usual or fast
    band=np.uint16,  # of length, this week
    last_spawned=np.int64,  # once `spawning_gap` has passed, the row of `spawned` is stale
    number=np.float64,
    weight=np.float64,
    birth=np.float64,  # the step at which the egg was laid
    growth=np.float64,
    # Worked out anew each week.
    previous_growth=np.float64,
    appetite=np.float64,
    maintenance=np.float64,
    log_weight=np.float64,
    length=np.float64,
)
# Groups on their way to becoming one. Weight, birth and growth are totals over their fish.
POOL = record_type(
    key=np.int64,
    slot=np.uint32,
    species=np.uint16,
    habitat=np.uint16,
    growth_type=np.int16,
    last_spawned=np.int64,
    number=np.float64,
    weight=np.float64,
    birth=np.float64,
    growth=np.float64,
)
# What one species gains and loses in a week, in grams or in fish.
FLOWS = record_type(
    recruits=np.float64,
    production=np.float64,
    spawn=np.float64,
    predation=np.float64,
    predation_numbers=np.float64,
    catch_numbers=np.float64,
    natural_deaths=np.float64,
    natural_losses=np.float64,
)
FISHER = record_type(
    present=np.bool_,  # those who leave keep their row until the new year
    on_plains=np.bool_,  # has the right to fish them
    fisher_type=np.int64,
    seed=np.uint64,
    cash=np.float64,
    income=np.float64,  # sales so far this year
    spent_on_gear=np.float64,  # this week
    last_wealth=np.float64,  # at the end of last year; NaN for a newcomer
)
UNIT = record_type(gear=np.int32, weeks_left=np.int32)
TRIP = record_type(gear=np.int32, habitat=np.int32)


class Fish(NamedTuple):
    in_use: Integers  # [1]: how many rows of `groups`
    eggs: Floats  # [step of laying, in a ring; species, habitat]
    groups: Table
    spawned: Floats  # [group; step, in a ring]: the share that spawned then
    pools: Table
    pooled_spawners: Floats  # like `spawned`, in numbers of fish
    pool_at: NDArray[np.int32]  # a hash table from a pool's key to its row


class People(NamedTuple):
    """In order of arrival."""

    fishers: Table
    units: Table  # [fisher, slot]; a slot is free when no week is left
    trips: Table  # [fisher, slot + 1], this week
    permitted: Flags  # [fisher, habitat]
    expected: Floats  # [fisher, habitat, gear]: kg a trip


@dataclass
class State:
    fish: Fish
    people: People
    food_luck: Floats  # [year]: standard normal draws
    food_anomaly: float  # this year's, after autocorrelation
    arrival_seeds: Integers  # [year]


class Ecology(NamedTuple):
    """A week's feeding, moving, gains and losses."""

    flows: Table  # [species]
    appetite: Floats  # [species, habitat]
    satiation: Floats  # [species, habitat]
    supply: Floats  # [habitat, food]
    intake: Floats  # [habitat, food]
    per_demand: Floats  # [food]
    prey: Floats  # [habitat]
    eaten: Floats  # [habitat]: the share of the prey
    moving: Floats  # [species, route]: shares


class Haul(NamedTuple):
    """A week's fishing. All fish in a band of lengths run the same risk."""

    band_starts: Floats  # cm
    selectivity: Floats  # [band, gear], with fishing power and before size limits
    retained: Floats  # [band, gear], after them
    open_share: Floats  # [habitat, gear]
    effort: Floats  # [habitat, gear]
    biomass: Floats  # [habitat, band, species]
    risk: Floats  # [habitat, band, gear]: the share caught, per share of the effort allowed
    taken: Floats  # [habitat, band]: the share caught
    catch: Floats  # [gear, species]: tonnes, per share of the effort allowed
    tried: Floats  # [gear]: the share of the effort that `risk` was worked out for
    allowed: Floats  # [gear]: the share of the effort that quotas allow
    used_before: Floats  # [policy]: the ledger at the start of the week
    binding_before: Flags
    landed: Floats  # [habitat, gear]: grams
    value: Floats  # [habitat, gear]


class Choices(NamedTuple):
    """A week's decisions."""

    trips: Floats  # [habitat, gear]: as planned
    own: Flags  # [habitat, gear]: where the fisher in hand went
    odds: Floats  # [gear or habitat]
    holders: Floats  # [policy]: how many hold a gear under this cap
    licensed: Flags  # [policy]: the fisher in hand is one of them
    for_all: Flags  # [policy]: it covers every gear, and so every fisher


def require_room_for_groups(count: int) -> None:
    if count > MAX_GROUPS:
        cause = _(
            "The fish would form up to {count} groups; the limit is {most}. Widen"
            " weight_class_width or birth_class_weeks, or use fewer species, habitats, links or"
            " initial_groups.",
            count=number(count),
            most=number(MAX_GROUPS),
        )
        raise InputError(cause)


def require_room_for_fishers(count: int, cells: int) -> None:
    if count > (most := min(MAX_FISHERS, MAX_EXPECTATIONS // cells)):
        cause = _(
            "There would be {count} fishers; with these habitats and gears the limit is {most}.",
            count=number(count),
            most=number(most),
        )
        raise InputError(cause)


def _house(eggs: Floats, groups: Table, spawned: Floats, rows: int) -> Fish:
    """Copy groups into arrays of at least that many rows."""
    require_room_for_groups(rows)
    size, (count, gap) = 1 << rows.bit_length(), spawned.shape
    fish = Fish(
        in_use=np.array([count], np.int64),
        eggs=eggs,
        groups=np.zeros(size, GROUP),
        spawned=np.zeros((size, gap)),
        pools=np.zeros(size, POOL),
        pooled_spawners=np.zeros((size, gap)),
        pool_at=np.full(2 * size, EMPTY, np.int32),
    )
    fish.groups[:count], fish.spawned[:count] = groups, spawned
    return fish


def with_room(fish: Fish, rows: int) -> Fish:
    count = fish.in_use[0]
    return _house(fish.eggs, fish.groups[:count], fish.spawned[:count], rows)


def first_fish(p: FloodplainParameters, luck: np.random.Generator, step: int) -> Fish:
    """Fish of random ages and weights (1 to 200 g), the same in every habitat."""
    sizes = np.array([habitat.size for habitat in p.habitats.values()])
    groups = np.zeros((len(p.species), sizes.size, p.initial_groups), GROUP)
    for index, (own, species) in enumerate(zip(groups, p.species.values(), strict=True)):
        own["species"], own["habitat"] = index, np.arange(sizes.size)[:, None]
        own["birth"] = step - luck.integers(p.larval_weeks, species.longevity, p.initial_groups)
        own["weight"] = 200 ** luck.random(p.initial_groups)
        grams = 0.01 * p.food * TONNE * p.initial_abundance * luck.random(p.initial_groups)
        own["number"] = np.outer(sizes, grams) / own["weight"]
    groups["last_spawned"] = NEVER
    eggs = np.zeros((p.larval_weeks, len(p.species), sizes.size))
    return _house(eggs, groups.ravel(), np.zeros((groups.size, p.spawning_gap)), groups.size)


def blank_people(p: FloodplainParameters, count: int) -> People:
    slots = p.households.gear_slots if p.households else 1
    return People(
        fishers=np.zeros(count, FISHER),
        units=np.zeros((count, slots), UNIT),
        trips=np.zeros((count, slots + 1), TRIP),
        permitted=np.zeros((count, len(p.habitats)), np.bool_),
        expected=np.zeros((count, len(p.habitats), len(p.gears))),
    )


def work_arrays(inputs: Inputs, rules: Rules) -> tuple[Ecology, Haul, Choices]:
    p = inputs.parameters
    species, habitats, gears = len(p.species), len(p.habitats), len(p.gears)
    starts, selectivity = _length_bands(p, rules)
    bands, policies, cells = starts.size, rules.limit.size, (habitats, gears)
    ecology = Ecology(
        flows=np.zeros(species, FLOWS),
        appetite=np.zeros((species, habitats)),
        satiation=np.zeros((species, habitats)),
        supply=np.zeros((habitats, 3)),
        intake=np.zeros((habitats, 3)),
        per_demand=np.zeros(3),
        prey=np.zeros(habitats),
        eaten=np.zeros(habitats),
        moving=np.zeros((species, inputs.river.routes.size)),
    )
    haul = Haul(
        band_starts=starts,
        selectivity=selectivity,
        retained=np.zeros((bands, gears)),
        open_share=np.zeros(cells),
        effort=np.zeros(cells),
        biomass=np.zeros((habitats, bands, species)),
        risk=np.zeros((habitats, bands, gears)),
        taken=np.zeros((habitats, bands)),
        catch=np.zeros((gears, species)),
        tried=np.zeros(gears),
        allowed=np.zeros(gears),
        used_before=np.zeros(policies),
        binding_before=np.zeros(policies, np.bool_),
        landed=np.zeros(cells),
        value=np.zeros(cells),
    )
    choices = Choices(
        trips=np.zeros(cells),
        own=np.zeros(cells, np.bool_),
        odds=np.zeros(max(cells)),
        holders=np.zeros(policies),
        licensed=np.zeros(policies, np.bool_),
        for_all=np.all(rules.covers_fleet, axis=1),
    )
    return ecology, haul, choices


def _length_bands(p: FloodplainParameters, rules: Rules) -> tuple[Floats, Floats]:
    """Cut lengths wherever a gear's selectivity or a size limit changes the risk."""
    steps = [np.array(gear.selectivity).T for gear in p.gears.values()]
    limits = rules.limit[rules.min_sizes][rules.compliance[rules.min_sizes] > 0]
    starts = np.unique(np.concatenate([[0.0], limits, *(lengths for lengths, _shares in steps)]))
    columns = [
        gear.power * np.append(0.0, shares)[np.searchsorted(lengths, starts, side="right")]
        for gear, (lengths, shares) in zip(p.gears.values(), steps, strict=True)
    ]
    return starts, np.stack(columns, axis=1)
