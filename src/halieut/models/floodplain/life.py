"""The life of the fish in one week: recruitment, feeding, growth, spawning and natural deaths."""

import math

from halieut.core.jit import substep
from halieut.models.floodplain.arrays import COARSE, FINE, FISH, Biology, River, Table
from halieut.models.floodplain.state import NEVER, ROUNDING, Ecology, Fish


@substep
def recruit(fish: Fish, biology: Biology, step: int, flows: Table) -> None:
    """The larvae that survive become groups where they were laid."""
    larval_weeks, species_count, habitats = fish.eggs.shape
    slot, spread = step % larval_weeks, int(biology.growth_variability > 0)
    for species in range(species_count):
        traits = biology.species[species]
        for habitat in range(habitats):
            recruits = fish.eggs[slot, species, habitat] * traits.larval_survival
            fish.eggs[slot, species, habitat] = 0.0
            if recruits == 0:
                continue
            flows[species].recruits += recruits
            for growth_type in range(-spread, spread + 1):
                group = fish.groups[fish.in_use[0]]
                fish.in_use[0] += 1
                group.species, group.habitat, group.growth_type = species, habitat, growth_type
                group.number = recruits / (1 + spread + 2 * abs(growth_type))  # all, or ¼ ½ ¼
                group.weight, group.birth = traits.recruit_weight, step - larval_weeks
                group.growth, group.last_spawned = 0.0, NEVER


@substep
def find_needs(fish: Fish, biology: Biology, ecology: Ecology) -> None:
    """What each fish could eat and must burn, and how much prey there is."""
    ecology.appetite.fill(0.0)
    ecology.prey.fill(0.0)
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        traits, log_weight = biology.species[group.species], math.log(group.weight)
        vigour = 1 + group.growth_type * biology.growth_variability
        group.appetite = vigour * traits.appetite * math.exp(traits.appetite_exponent * log_weight)
        group.maintenance = traits.maintenance * math.exp(traits.maintenance_exponent * log_weight)
        ecology.appetite[group.species, group.habitat] += group.number * group.appetite
        ecology.prey[group.habitat] += group.number * group.weight * traits.is_prey


@substep
def offer_food(ecology: Ecology, biology: Biology, river: River, week: int, factor: float) -> None:
    """Food is a flow: what is left at the end of the week is lost."""
    for habitat in range(ecology.prey.size):
        for food in (FINE, COARSE):
            ecology.supply[habitat, food] = river.food[week, habitat, food] * factor
        ecology.supply[habitat, FISH] = biology.prey_exposure * ecology.prey[habitat]


@substep
def feed(ecology: Ecology, biology: Biology) -> None:
    """Share out each habitat's food. Satiation is 1 - exp(-k d), d being supply over demand."""
    species_count, habitats = ecology.appetite.shape
    for habitat in range(habitats):
        for food in range(FISH + 1):
            demand = 0.0
            for species in range(species_count):
                demand += biology.diet[species, food] * ecology.appetite[species, habitat]
            ecology.intake[habitat, food] = 0.0
            ecology.per_demand[food] = ecology.supply[habitat, food] / demand if demand > 0 else 0.0
        for species in range(species_count):
            available = 0.0
            for food in range(FISH + 1):
                available += biology.diet[species, food] * ecology.per_demand[food]
            satiation = -math.expm1(-biology.species[species].feeding_efficiency * available)
            ecology.satiation[species, habitat] = satiation
            if available == 0:
                continue
            ration = satiation * ecology.appetite[species, habitat] / available
            for food in range(FISH + 1):
                grams = ration * biology.diet[species, food] * ecology.per_demand[food]
                ecology.intake[habitat, food] += grams
        fish_eaten, prey = ecology.intake[habitat, FISH], ecology.prey[habitat]
        ecology.eaten[habitat] = min(fish_eaten / prey, 1.0) if prey > 0 else 0.0


@substep
def lose_prey(fish: Fish, biology: Biology, ecology: Ecology) -> None:
    """Predators take the same share of every group of prey, whatever its size."""
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        if biology.species[group.species].is_prey:
            eaten = group.number * ecology.eaten[group.habitat]
            group.number -= eaten
            ecology.flows[group.species].predation_numbers += eaten
            ecology.flows[group.species].predation += eaten * group.weight


@substep
def grow(fish: Fish, biology: Biology, ecology: Ecology) -> None:
    """A fish gains what it assimilates less what it burns, and loses at most half its weight."""
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        ration = ecology.satiation[group.species, group.habitat] * group.appetite
        balance = biology.species[group.species].assimilation * ration - group.maintenance
        group.previous_growth, group.growth = group.growth, max(balance, -group.weight / 2)
        group.weight += group.growth
        ecology.flows[group.species].production += group.number * group.growth


@substep
def spawn(fish: Fish, biology: Biology, step: int, week: int, flows: Table) -> None:
    """Mature fish that have not spawned within the gap turn part of their weight into eggs."""
    gap = fish.spawned.shape[1]
    slot, egg_slot = step % gap, step % fish.eggs.shape[0]
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        traits, rate = biology.species[group.species], biology.spawning_rate[week, group.species]
        spawned_lately = step - group.last_spawned < gap
        if spawned_lately:
            fish.spawned[index, slot] = 0.0
        if (
            rate == 0
            or group.weight < traits.maturity_weight
            or step - group.birth + ROUNDING < traits.maturity_age
            or (traits.spawns_if_growing and min(group.growth, group.previous_growth) <= 0)
        ):
            continue
        spent = 0.0
        if spawned_lately:
            for past in range(gap):
                spent += fish.spawned[index, past]
        else:
            for past in range(gap):
                fish.spawned[index, past] = 0.0
        share = rate * max(0.0, 1 - spent)
        fish.spawned[index, slot], group.last_spawned = share, step
        grams = share * traits.spawn_share * group.weight
        group.weight -= grams
        fish.eggs[egg_slot, group.species, group.habitat] += (
            group.number * grams / traits.egg_weight
        )
        flows[group.species].spawn += group.number * grams


@substep
def measure(fish: Fish, biology: Biology) -> None:
    """Length follows from weight, so a starving fish shrinks."""
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        traits = biology.species[group.species]
        group.log_weight = math.log(group.weight)
        log_length = (group.log_weight - traits.log_weight_at_1_cm) * traits.length_exponent
        group.length = math.exp(log_length)


@substep
def die(fish: Fish, biology: Biology, step: int, flows: Table) -> None:
    """Mortality is inverse to length. All die of old age, or when lighter than an egg."""
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        traits = biology.species[group.species]
        share = min(1.0, traits.base_mortality / group.length)
        if step - group.birth + ROUNDING >= traits.longevity or group.weight < traits.egg_weight:
            share = 1.0
        dead = group.number * share
        group.number -= dead
        flows[group.species].natural_deaths += dead
        flows[group.species].natural_losses += dead * group.weight
