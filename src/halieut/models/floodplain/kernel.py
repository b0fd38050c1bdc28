"""The floodplain model's week."""

from typing import Any

from halieut.core.arrays import Floats
from halieut.core.jit import main_kernel, substep
from halieut.core.model import Span
from halieut.core.rules import Ledger, Rules
from halieut.models.floodplain import fishing, households, life, migration
from halieut.models.floodplain.arrays import (
    COARSE,
    FINE,
    FISH,
    IN_TONNES,
    Biology,
    Fishery,
    Livelihood,
    River,
)
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import MAX_GROUPS, Choices, Ecology, Fish, Haul, People


@substep
def _record(
    fish: Fish,
    biology: Biology,
    ecology: Ecology,
    effort: Floats,
    records: Any,
    main: int,
    row: int,
) -> None:
    """Write down the week's flows, and the fish that are left at its end."""
    for species in range(ecology.flows.size):
        flows, recruit_weight = ecology.flows[species], biology.species[species].recruit_weight
        records.recruits[row, species] += flows.recruits
        records.recruit_biomass[row, species] += flows.recruits * recruit_weight * IN_TONNES
        records.production[main, species] += flows.production * IN_TONNES
        records.spawn[row, species] += flows.spawn * IN_TONNES
        records.predation[row, species] += flows.predation * IN_TONNES
        records.predation_numbers[row, species] += flows.predation_numbers
        records.catch_numbers[row, species] += flows.catch_numbers
        records.natural_deaths[row, species] += flows.natural_deaths
        records.natural_losses[row, species] += flows.natural_losses * IN_TONNES
        flows.recruits = flows.production = flows.spawn = flows.predation = 0.0
        flows.predation_numbers = flows.catch_numbers = 0.0
        flows.natural_deaths = flows.natural_losses = 0.0
    for habitat in range(effort.shape[0]):
        supply = ecology.supply[habitat, FINE] + ecology.supply[habitat, COARSE]
        records.food_supply[main, habitat] += supply * IN_TONNES
        records.fish_eaten[row, habitat] += ecology.intake[habitat, FISH] * IN_TONNES
        for food in range(FISH + 1):
            records.food_eaten[row, habitat, food] += ecology.intake[habitat, food] * IN_TONNES
        for gear in range(effort.shape[1]):
            records.effort[main, habitat, gear] += effort[habitat, gear]
    records.groups[main] += fish.in_use[0]
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        traits, tonnes = biology.species[group.species], group.number * group.weight * IN_TONNES
        records.biomass[main, group.species, group.habitat] += tonnes
        records.numbers[row, group.species] += group.number
        if group.weight >= traits.fishable_weight:
            records.fishable_biomass[main, group.habitat] += tonnes
        if not traits.is_prey:
            records.predator_biomass[main] += tonnes


@main_kernel
def advance(
    fish: Fish,
    people: People,
    ecology: Ecology,
    haul: Haul,
    choices: Choices,
    biology: Biology,
    river: River,
    fishery: Fishery,
    livelihood: Livelihood,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    food_factor: float,
    span: Span,
) -> tuple[int, int]:
    """Return the step reached and, if it is short of the end, the rows of fish that it needs.

    Steps below 0 are the unfished years. Nothing is recorded of them.
    """
    fishing.apply_size_limits(haul, rules)
    for step in range(span.first, span.end):
        rows = migration.rows_needed(fish, river)
        if rows > min(fish.groups.size, MAX_GROUPS):
            return step, rows
        year, week = step // WEEKS, step % WEEKS
        main, row = step // span.main_stride, step // span.breakdown_stride

        life.recruit(fish, biology, step, ecology.flows)
        life.find_needs(fish, biology, ecology)
        life.offer_food(ecology, biology, river, week, food_factor)
        life.feed(ecology, biology)
        life.lose_prey(fish, biology, ecology)
        life.grow(fish, biology, ecology)
        life.spawn(fish, biology, step, week, ecology.flows)
        life.measure(fish, biology)

        if step >= 0:
            fishing.find_open_waters(haul, rules, ledger, year, week)
            if fishery.by_households:
                binding = ledger.binding[year]
                households.before_fishing(people, choices, haul, livelihood, rules, binding)
            else:
                fishing.impose_effort(haul, fishery, year, week)
            fishing.sort_by_length(fish, haul)
            fishing.find_catch(haul, fishery, rules, ledger, year, week)
            fishing.land(haul, biology, records.catch[main])
            fishing.remove_catch(fish, haul, ecology.flows)
            households.after_fishing(people, choices, haul, livelihood, rules, records, main, row)

        life.die(fish, biology, step, ecology.flows)
        migration.choose_routes(ecology, biology, river, week)
        pools = migration.move(fish, biology, river, ecology, step)
        migration.merge(fish, pools, ecology.flows)
        if step >= 0:
            _record(fish, biology, ecology, haul.effort, records, main, row)
    return span.end, 0
