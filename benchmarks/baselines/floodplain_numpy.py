"""The Niger delta under imposed effort, in plain NumPy: each operation covers all groups.

It shares no code with Halieut, so the tests also use it as an independent check.
"""

import numpy as np

# Species A, B and C.
DIET = np.array([[0.75, 0.25, 0], [0.25, 0.75, 0], [0, 0.25, 0.75]])
WEIGHT_AT_1_CM = np.array([0.0135, 0.044, 0.02])
MATURITY_LENGTH = np.array([8, 12, 15])
MATURITY_AGE = np.array([26, 26, 78])
SPAWN_SHARE = np.array([0.2, 0.15, 0.1])
EGG = np.array([0.01, 0.05, 0.05])
LONGEVITY = np.array([156, 312, 364])
LARVAL_SURVIVAL = 0.015 * (EGG / 0.01) ** 0.2
FOOD = 1e8  # g a week

# The columns of the table of groups. From WEIGHT on, they are averaged when groups merge.
SPECIES, HABITAT, VIGOUR, NUMBER, WEIGHT, BIRTH, GROWTH = range(7)
SPAWNED, GAP = 7, 26


def first_groups(luck, sizes):
    blocks = []
    for species in range(3):
        age, weight = luck.integers(6, LONGEVITY[species], 10), 200 ** luck.random(10)
        number = 0.01 * FOOD * luck.random(10) / weight
        for habitat, size in enumerate(sizes):
            block = np.zeros((10, SPAWNED + GAP))
            block[:, :NUMBER] = species, habitat, 1
            block[:, NUMBER], block[:, WEIGHT], block[:, BIRTH] = number * size, weight, -age
            blocks.append(block)
    return np.concatenate(blocks)


def recruits(eggs, step, variability):
    species, habitat = np.nonzero(eggs)
    new = np.zeros((species.size, SPAWNED + GAP))
    new[:, SPECIES], new[:, HABITAT], new[:, VIGOUR], new[:, BIRTH] = species, habitat, 1, step - 6
    new[:, NUMBER] = eggs[species, habitat] * LARVAL_SURVIVAL[species]
    new[:, WEIGHT] = 2 * EGG[species]
    if variability:
        new = np.tile(new, (3, 1))
        new[:, VIGOUR] += np.repeat([-variability, 0, variability], species.size)
        new[:, NUMBER] *= np.repeat([0.25, 0.5, 0.25], species.size)
    return new


def seasonal_moves(week, is_plain, pull):
    """Species A's shares, from each habitat to each other."""
    start, end = is_plain[:, None], is_plain[None, :]
    if 33 <= week <= 42:
        return 0.7 * (~start & end)
    return (week >= 47) * (0.9 * (start & ~end) + 0.1 * pull * (~start & ~end))


def merged(groups):
    key = (groups[:, SPECIES] * 1000 + groups[:, HABITAT]) * 3 + np.sign(groups[:, VIGOUR] - 1)
    key = key * 10_000 + np.floor((groups[:, BIRTH] + 1e-6) / 13)
    key = key * 1000 + np.floor(np.log(groups[:, WEIGHT]) / 0.1)
    order = np.argsort(key, kind="stable")
    groups, key = groups[order], key[order]
    starts = np.flatnonzero(np.diff(key, prepend=-np.inf))
    groups[:, WEIGHT:] *= groups[:, NUMBER, None]
    result = groups[starts]
    result[:, NUMBER:] = np.add.reduceat(groups[:, NUMBER:], starts)
    result = result[result[:, NUMBER] >= 1]
    result[:, WEIGHT:] /= result[:, NUMBER, None]
    return result


def simulate(efforts, luck, sizes=(1.0, 1.0), variability=0.0, unfished_years=30):
    """Biomass and catch (t) by [week, species, habitat], for a yearly effort spread evenly.

    Habitats are pairs of a river and its plain, and each river is joined to the next.
    """
    sizes = np.array(sizes)
    count = sizes.size
    is_plain = np.arange(count) % 2 == 1
    along = np.eye(count, k=2, dtype=bool) & ~is_plain
    across = np.eye(count, k=1, dtype=bool) & is_plain
    along, across = along | along.T, across | across.T
    pull = sizes / (sizes[:, None] + sizes)
    cycle = np.interp(np.arange(1, 53), [4, 28, 34, 43], [0.3, 0, 1, 1], period=52)
    food = FOOD * sizes * (1 + np.outer(cycle / cycle.mean() - 1, np.where(is_plain, 0.9, 0.6)))
    efforts = np.concatenate([np.zeros(unfished_years), efforts])

    groups, eggs = first_groups(luck, sizes), np.zeros((6, 3, count))
    biomass, catch = np.zeros((2, 52 * efforts.size, 3, count))

    def by_cell(groups, values):
        cells = (groups[:, SPECIES] * count + groups[:, HABITAT]).astype(int)
        return np.bincount(cells, values, 3 * count).reshape(3, count)

    for step in range(52 * efforts.size):
        week = (step + 28) % 52 + 1
        groups = np.concatenate([groups, recruits(eggs[step % 6], step, variability)])
        species, habitat = groups[:, SPECIES].astype(int), groups[:, HABITAT].astype(int)
        number, weight, spawned = groups[:, NUMBER], groups[:, WEIGHT], groups[:, SPAWNED:]
        age = step - groups[:, BIRTH] + 1e-6

        # Feed and grow
        appetite = groups[:, VIGOUR] * 1.4 * weight**0.7
        wanted, prey = (
            by_cell(groups, number * appetite),
            by_cell(groups, number * weight)[:2].sum(0),
        )
        supply = np.array([food[week - 1] / 2, food[week - 1] / 2, 0.14 * prey])
        demand = DIET.T @ wanted
        per_demand = supply / np.where(demand > 0, demand, np.inf)
        available = DIET @ per_demand
        satiation = 1 - np.exp(-0.175 * available)
        eaten = wanted[2] * satiation[2] * DIET[2, 2] * per_demand[2]
        eaten /= np.maximum(available[2] * prey, 1e-300)
        number *= 1 - eaten[habitat] * (species < 2)
        ration = satiation[species, habitat] * appetite
        growth = np.maximum(0.9 * ration - 0.42 * weight**0.8, -weight / 2)
        weight += growth

        # Spawn
        spawned[:, step % GAP] = 0
        length = np.cbrt(weight / WEIGHT_AT_1_CM[species])
        mature = (age >= MATURITY_AGE[species]) & (length >= MATURITY_LENGTH[species])
        with_flood = 1 / (34 - week) if 29 <= week <= 33 else 0
        rate = np.where(species == 1, 0.02 * ((growth > 0) & (groups[:, GROWTH] > 0)), with_flood)
        share = mature * rate * np.maximum(0, 1 - spawned.sum(axis=1))
        spawned[:, step % GAP], groups[:, GROWTH] = share, growth
        spawn = share * SPAWN_SHARE[species] * weight
        eggs[step % 6] = by_cell(groups, number * spawn) / EGG[:, None]
        weight -= spawn

        # Fish and die
        length = np.cbrt(weight / WEIGHT_AT_1_CM[species])
        if effort := efforts[step // 52]:
            catchability = 5e-4 * np.where(is_plain, 2, 1) * (1 if 29 <= week <= 46 else 4)
            mortality = catchability * 100 * effort / 52 / sizes.sum()
            selectivity = 0.5 * (length >= 8) + 0.5 * (length >= 16)
            caught = number * (1 - np.exp(-mortality[habitat] * selectivity))
            catch[step] = by_cell(groups, caught * weight)
            number -= caught
        number *= np.maximum(0, 1 - 0.3 / length)
        number *= (age < LONGEVITY[species]) & (weight >= EGG[species])

        # Move and merge
        moves = 0.1 * (1 - satiation)[:, :, None] * pull
        moves[0] = seasonal_moves(week, is_plain, pull)
        moves *= along | (across & (week >= 33))
        moves /= np.maximum(moves.sum(axis=2, keepdims=True), 1)
        moves += np.eye(count) * (1 - moves.sum(axis=2, keepdims=True))
        parts = number[:, None] * moves[species, habitat]
        origin, destination = np.nonzero(parts > 0)
        groups = groups[origin]
        groups[:, HABITAT], groups[:, NUMBER] = destination, parts[origin, destination]
        groups = merged(groups)
        biomass[step] = by_cell(groups, groups[:, NUMBER] * groups[:, WEIGHT])
    return biomass[52 * unfished_years :] / 1e6, catch[52 * unfished_years :] / 1e6
