"""Fish move between habitats, and groups that have become alike merge."""

import math

import numpy as np
from numpy.typing import NDArray

from halieut.core.jit import substep
from halieut.core.splitmix import GOLDEN
from halieut.models.floodplain.arrays import ALONG_RIVER, Biology, River, Table
from halieut.models.floodplain.state import EMPTY, NEVER, ROUNDING, Ecology, Fish

_CLASSES = 1 << 20  # more than twice the largest class of birth or weight, of either sign


@substep
def rows_needed(fish: Fish, river: River) -> int:
    """The most groups that this week's recruits and moves could leave."""
    _weeks, species, _habitats = fish.eggs.shape
    rows: int = 3 * species * river.routes.size
    for index in range(fish.in_use[0]):
        habitat = fish.groups[index].habitat
        rows += river.first_route[habitat + 1] - river.first_route[habitat]
    return rows


@substep
def choose_routes(ecology: Ecology, biology: Biology, river: River, week: int) -> None:
    """The share of each species that takes each route: by the date, or from hunger."""
    species_count, habitats = ecology.satiation.shape
    for species in range(species_count):
        for habitat in range(habitats):
            stay, end = river.first_route[habitat], river.first_route[habitat + 1]
            restless = biology.species[species].leaving_rate * (
                1 - ecology.satiation[species, habitat]
            )
            leaving = 0.0
            for index in range(stay + 1, end):
                route = river.routes[index]
                share = biology.seasonal_moves[week, species, route.way]
                if route.way == ALONG_RIVER:
                    share = (share + restless) * route.pull
                else:
                    share = (share + restless * route.pull) * river.connected[week]
                ecology.moving[species, index] = share
                leaving += share
            for index in range(stay + 1, end):
                ecology.moving[species, index] /= max(leaving, 1.0)
            ecology.moving[species, stay] = max(1 - leaving, 0.0)


@substep
def _slot_of(pool_at: NDArray[np.int32], pools: Table, key: int) -> int:
    """Where the hash table holds this key's pool, or has room for it."""
    top_bits = int(np.int64((np.uint64(key) * GOLDEN) >> np.uint64(32)))
    slot = (top_bits * pool_at.size) >> 32
    while pool_at[slot] != EMPTY and pools[pool_at[slot]].key != key:
        slot = (slot + 1) & (pool_at.size - 1)  # its size is a power of 2
    return slot


@substep
def move(fish: Fish, biology: Biology, river: River, ecology: Ecology, step: int) -> int:
    """Send each group's fish to the pool of their like in each habitat. Return how many pools."""
    pools, gap, habitats = 0, fish.spawned.shape[1], fish.eggs.shape[2]
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        # Classes are by date of birth, not by age, so that merging cannot keep a cohort young.
        birth_class = math.floor((group.birth + ROUNDING) / biology.birth_class_weeks)
        weight_class = math.floor(group.log_weight / biology.weight_class_width)
        lineage = 3 * group.species + group.growth_type
        likeness = (lineage * _CLASSES + birth_class) * _CLASSES + weight_class
        for route in range(river.first_route[group.habitat], river.first_route[group.habitat + 1]):
            number = group.number * ecology.moving[group.species, route]
            if number == 0:
                continue
            habitat = river.routes[route].to
            key = likeness * habitats + habitat
            slot = _slot_of(fish.pool_at, fish.pools, key)
            if fish.pool_at[slot] == EMPTY:
                fish.pool_at[slot], new = pools, fish.pools[pools]
                new.key, new.slot, new.last_spawned = key, slot, NEVER
                new.species, new.habitat, new.growth_type = (
                    group.species,
                    habitat,
                    group.growth_type,
                )
                new.number = new.weight = new.birth = new.growth = 0.0
                pools += 1
            place = fish.pool_at[slot]
            pool = fish.pools[place]
            pool.number += number
            pool.weight += number * group.weight
            pool.birth += number * group.birth
            pool.growth += number * group.growth
            if step - group.last_spawned < gap:
                if pool.last_spawned == NEVER:
                    for past in range(gap):
                        fish.pooled_spawners[place, past] = number * fish.spawned[index, past]
                else:
                    for past in range(gap):
                        fish.pooled_spawners[place, past] += number * fish.spawned[index, past]
                pool.last_spawned = max(pool.last_spawned, group.last_spawned)
    return pools


@substep
def merge(fish: Fish, pools: int, flows: Table) -> None:
    """Each pool becomes a group of its mean fish. Less than one fish counts as a natural death."""
    count = 0
    for place in range(pools):
        pool = fish.pools[place]
        fish.pool_at[pool.slot] = EMPTY
        if pool.number < 1:
            flows[pool.species].natural_deaths += pool.number
            flows[pool.species].natural_losses += pool.weight
            continue
        group, each = fish.groups[count], 1 / pool.number
        group.species, group.habitat = pool.species, pool.habitat
        group.growth_type, group.last_spawned = pool.growth_type, pool.last_spawned
        group.number, group.weight = pool.number, pool.weight * each
        group.birth, group.growth = pool.birth * each, pool.growth * each
        if pool.last_spawned != NEVER:
            for past in range(fish.spawned.shape[1]):
                fish.spawned[count, past] = fish.pooled_spawners[place, past] * each
        count += 1
    fish.in_use[0] = count
