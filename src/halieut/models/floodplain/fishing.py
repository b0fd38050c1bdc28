"""From a week's effort to its catch, within closures, size limits and quotas."""

import math

from halieut.core.arrays import Floats
from halieut.core.enforcement import fit_to_quotas, quota_is_spent, size_factor
from halieut.core.jit import substep
from halieut.core.rules import Ledger, Rules
from halieut.models.floodplain.arrays import IN_TONNES, Biology, Fishery, Table
from halieut.models.floodplain.state import Fish, Haul

_MOST_ROUNDS = 2000
_SETTLED = 1e-12


@substep
def apply_size_limits(haul: Haul, rules: Rules) -> None:
    bands, gears = haul.selectivity.shape
    for band in range(bands):
        for gear in range(gears):
            factor = size_factor(rules, gear, haul.band_starts[band])
            haul.retained[band, gear] = haul.selectivity[band, gear] * factor


@substep
def find_open_waters(haul: Haul, rules: Rules, ledger: Ledger, year: int, week: int) -> None:
    """A gear cannot spare one species, so any quota that is spent keeps it ashore."""
    gears, species_count = haul.catch.shape
    for gear in range(gears):
        ashore = False
        for species in range(species_count):
            ashore |= quota_is_spent(rules, ledger, year, gear, species)
        for habitat in range(haul.open_share.shape[0]):
            haul.open_share[habitat, gear] = (
                0.0 if ashore else rules.open_share[week, gear, habitat]
            )


@substep
def impose_effort(haul: Haul, fishery: Fishery, year: int, week: int) -> None:
    """Effort that falls on closed waters is lost."""
    habitats, gears = haul.effort.shape
    for habitat in range(habitats):
        for gear in range(gears):
            share = fishery.effort_by_week[week, gear] * fishery.effort_by_habitat[habitat]
            wanted = fishery.effort[year, gear] * share
            haul.effort[habitat, gear] = wanted * haul.open_share[habitat, gear]


@substep
def sort_by_length(fish: Fish, haul: Haul) -> None:
    haul.biomass.fill(0.0)
    for index in range(fish.in_use[0]):
        group, band = fish.groups[index], 0
        for longer in range(1, haul.band_starts.size):
            band += group.length >= haul.band_starts[longer]
        group.band = band
        haul.biomass[group.habitat, band, group.species] += group.number * group.weight


@substep
def _find_risks(haul: Haul, fishery: Fishery, week: int) -> None:
    """Gears compete: together they take 1 - exp(-sum of F), and each its part of that sum."""
    habitats, bands, gears = haul.risk.shape
    haul.catch.fill(0.0)
    for habitat in range(habitats):
        for band in range(bands):
            total = 0.0
            for gear in range(gears):
                pressure = haul.retained[band, gear] * haul.effort[habitat, gear]
                haul.risk[habitat, band, gear] = fishery.catchability[week, habitat] * pressure
                total += haul.risk[habitat, band, gear] * haul.tried[gear]
            depletion = -math.expm1(-total) / total if total > 0 else 1.0
            for gear in range(gears):
                haul.risk[habitat, band, gear] *= depletion
                for species in range(haul.catch.shape[1]):
                    grams = haul.risk[habitat, band, gear] * haul.biomass[habitat, band, species]
                    haul.catch[gear, species] += grams * IN_TONNES


@substep
def find_catch(
    haul: Haul, fishery: Fishery, rules: Rules, ledger: Ledger, year: int, week: int
) -> None:
    """Work out the risks, and the share of each gear's effort that quotas allow.

    Less effort depletes less and so catches more for each unit. The share is therefore fitted
    again, with the depletion that the last one would cause, until it settles. The catch is that
    of the last fit, so a quota is met exactly however many rounds were made.
    """
    haul.tried.fill(1.0)
    for policy in rules.quotas:
        haul.used_before[policy] = ledger.used[year, policy]
        haul.binding_before[policy] = ledger.binding[year, policy]
    for _round in range(_MOST_ROUNDS):
        _find_risks(haul, fishery, week)
        for policy in rules.quotas:
            ledger.used[year, policy] = haul.used_before[policy]
            ledger.binding[year, policy] = haul.binding_before[policy]
        fit_to_quotas(rules, ledger, year, haul.catch, haul.catch, haul.allowed)
        settled = True
        for gear in range(haul.tried.size):
            settled &= abs(haul.allowed[gear] - haul.tried[gear]) <= _SETTLED * haul.tried[gear]
            haul.tried[gear] = haul.allowed[gear]
        if settled:
            break


@substep
def land(haul: Haul, biology: Biology, catch: Floats) -> None:
    """Credit each gear with its catch in each habitat, and add the tonnes to `catch`."""
    habitats, bands, gears = haul.risk.shape
    haul.taken.fill(0.0)
    for habitat in range(habitats):
        for gear in range(gears):
            haul.effort[habitat, gear] *= haul.allowed[gear]
            landed = value = 0.0
            for band in range(bands):
                share = haul.risk[habitat, band, gear] * haul.allowed[gear]
                share = min(share, 1 - haul.taken[habitat, band])
                haul.taken[habitat, band] += share
                for species in range(biology.species.size):
                    grams = share * haul.biomass[habitat, band, species]
                    catch[species, habitat, gear] += grams * IN_TONNES
                    landed += grams
                    value += grams * biology.species[species].price
            haul.landed[habitat, gear], haul.value[habitat, gear] = landed, value


@substep
def remove_catch(fish: Fish, haul: Haul, flows: Table) -> None:
    for index in range(fish.in_use[0]):
        group = fish.groups[index]
        caught = group.number * haul.taken[group.habitat, group.band]
        group.number -= caught
        flows[group.species].catch_numbers += caught
