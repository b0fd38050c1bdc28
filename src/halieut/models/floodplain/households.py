"""The week of a fishing household: it buys gear, goes out, sells, learns, pays, and may leave."""

from typing import Any

from halieut.core.arrays import Flags, Floats
from halieut.core.jit import substep
from halieut.core.rules import Rules
from halieut.core.splitmix import GOLDEN, nth
from halieut.models.floodplain.arrays import IN_TONNES, Livelihood, Table
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import EMPTY, Choices, Haul, People

_HOPE = 1e-9  # kg added to every expectation, so that a choice can be made among zeros


@substep
def _uniform(fisher: Any) -> float:
    """Each fisher has a sequence: one's choices, or leaving, do not shift the others' luck."""
    fisher.seed += GOLDEN
    return nth(fisher.seed, 0)


@substep
def _draw(odds: Floats, count: int, uniform: float) -> int:
    """One of the first `count` places, in proportion to its odds; EMPTY if none has any."""
    total = 0.0
    for place in range(count):
        total += odds[place]
    left, chosen = uniform * total, EMPTY
    for place in range(count):
        if odds[place] > 0 and left >= 0:
            chosen = place
        left -= odds[place]
    return chosen


@substep
def _holds(units: Table, who: int, covers: Flags, policy: int) -> bool:
    """Whether a fisher has a gear that the policy covers."""
    holds = False
    for slot in range(units.shape[1]):
        unit = units[who, slot]
        holds |= unit.weeks_left > 0 and covers[policy, unit.gear]
    return holds


@substep
def count_licences(people: People, choices: Choices, rules: Rules) -> None:
    for policy in rules.licence_caps:
        choices.holders[policy] = 0.0
        for who in range(people.fishers.size):
            choices.holders[policy] += _holds(people.units, who, rules.covers_fleet, policy)


@substep
def _appeal(
    people: People, who: int, gear: int, open_share: Floats, livelihood: Livelihood
) -> float:
    """The square of what a gear's best waters promise over its life, for its price."""
    best = 0.0
    for habitat in range(people.permitted.shape[1]):
        if people.permitted[who, habitat] and open_share[habitat, gear] > 0:
            best = max(best, people.expected[who, habitat, gear] + _HOPE)
    appeal: float = (best * livelihood.gear_lifetime[gear] / livelihood.gear_price[gear]) ** 2
    return appeal


@substep
def buy(
    people: People,
    who: int,
    choices: Choices,
    open_share: Floats,
    livelihood: Livelihood,
    rules: Rules,
    binding: Flags,
) -> float:
    """Buy at most one unit, and return what it cost. Cash and licences are the only brakes."""
    fisher, gears = people.fishers[who], livelihood.gear_price.size
    luck, free_slot, reserve = _uniform(fisher), EMPTY, 0.0
    for slot in range(people.units.shape[1]):
        if people.units[who, slot].weeks_left > 0:
            reserve = livelihood.reserve
        else:
            free_slot = slot
    if free_slot == EMPTY:
        return 0.0
    for gear in range(gears):
        affordable = fisher.cash >= livelihood.gear_price[gear] + reserve
        choices.odds[gear] = (
            _appeal(people, who, gear, open_share, livelihood) if affordable else 0.0
        )
    for policy in rules.licence_caps:
        choices.licensed[policy] = _holds(people.units, who, rules.covers_fleet, policy)
        if not choices.licensed[policy] and choices.holders[policy] + 1 > rules.limit[policy]:
            for gear in range(gears):
                if rules.covers_fleet[policy, gear] and choices.odds[gear] > 0:
                    choices.odds[gear], binding[policy] = 0.0, True
    gear = _draw(choices.odds, gears, luck)
    if gear == EMPTY:
        return 0.0
    for policy in rules.licence_caps:
        choices.holders[policy] += rules.covers_fleet[policy, gear] and not choices.licensed[policy]
    unit = people.units[who, free_slot]
    unit.gear, unit.weeks_left = gear, livelihood.gear_lifetime[gear]
    price: float = livelihood.gear_price[gear]
    fisher.cash -= price
    return price


@substep
def _rate_habitats(
    people: People, who: int, gear: int, odds: Floats, open_share: Floats, exploration: float
) -> None:
    """The odds of the open and permitted habitats: as the expectation squared, or by chance."""
    habitats, total, count = people.permitted.shape[1], 0.0, 0
    for habitat in range(habitats):
        usable = people.permitted[who, habitat] and open_share[habitat, gear] > 0
        odds[habitat] = (people.expected[who, habitat, gear] + _HOPE) ** 2 * usable
        total += odds[habitat]
        count += usable
    for habitat in range(habitats):
        if odds[habitat] > 0:
            by_merit = odds[habitat] / total
            odds[habitat] = (1 - exploration) * by_merit + exploration / count


@substep
def plan_trips(
    people: People, who: int, choices: Choices, open_share: Floats, exploration: float
) -> None:
    """One trip with each unit, and one more with the usable unit that has most weeks left."""
    slots = people.units.shape[1]
    newest, most_weeks = EMPTY, 0
    for place in range(slots + 1):
        trip, luck = people.trips[who, place], _uniform(people.fishers[who])
        slot, trip.habitat = place if place < slots else newest, EMPTY
        if slot == EMPTY or people.units[who, slot].weeks_left == 0:
            continue
        unit = people.units[who, slot]
        _rate_habitats(people, who, unit.gear, choices.odds, open_share, exploration)
        trip.gear, trip.habitat = unit.gear, _draw(choices.odds, people.permitted.shape[1], luck)
        if trip.habitat != EMPTY:
            choices.trips[trip.habitat, trip.gear] += 1
            if unit.weeks_left > most_weeks:
                newest, most_weeks = slot, unit.weeks_left


@substep
def set_out(choices: Choices, haul: Haul, livelihood: Livelihood) -> None:
    """Turn trips into effort. In a week that is partly closed, each trip is cut short."""
    habitats, gears = haul.effort.shape
    for habitat in range(habitats):
        for gear in range(gears):
            trips = choices.trips[habitat, gear] * haul.open_share[habitat, gear]
            haul.effort[habitat, gear] = trips * livelihood.effort_per_trip


@substep
def sell(
    people: People, who: int, choices: Choices, haul: Haul, tax_rates: Floats, trips: Floats
) -> tuple[float, float]:
    """Every trip lands the mean of its habitat and gear. Return the sales and the tax due."""
    fisher, sales, tax = people.fishers[who], 0.0, 0.0
    for place in range(people.trips.shape[1]):
        habitat, gear = people.trips[who, place].habitat, people.trips[who, place].gear
        if habitat != EMPTY:
            share = 1 / choices.trips[habitat, gear]
            sales += share * haul.value[habitat, gear]
            tax += share * haul.landed[habitat, gear] * IN_TONNES * tax_rates[gear]
            made = haul.open_share[habitat, gear] * haul.allowed[gear]
            trips[fisher.fisher_type, habitat, gear] += made
            choices.own[habitat, gear] = True
    fisher.cash += sales
    fisher.income += sales
    return sales, tax


@substep
def learn(people: People, who: int, choices: Choices, haul: Haul, livelihood: Livelihood) -> None:
    """Expectations move towards the kg of a whole trip, and less so on hearsay."""
    habitats, gears = haul.effort.shape
    for habitat in range(habitats):
        for gear in range(gears):
            if haul.effort[habitat, gear] > 0:
                grams = haul.landed[habitat, gear] / haul.effort[habitat, gear]
                seen = grams * livelihood.effort_per_trip * 1e-3
                trust = 1.0 if choices.own[habitat, gear] else livelihood.information_sharing
                surprise = seen - people.expected[who, habitat, gear]
                people.expected[who, habitat, gear] += livelihood.learning_rate * trust * surprise
            choices.own[habitat, gear] = False


@substep
def fees_due(people: People, who: int, choices: Choices, rules: Rules) -> float:
    """A week's part of each fee: from everyone, or from those who hold the gears that it names."""
    fees = 0.0
    for policy in rules.licence_fees:
        if choices.for_all[policy] or _holds(people.units, who, rules.covers_fleet, policy):
            fees += rules.limit[policy] / WEEKS
    return fees


@substep
def pay(fisher: Any, due: float) -> float:
    """Pay as much as cash allows, and return it. What is left unpaid is no debt."""
    paid: float = min(due, fisher.cash)
    fisher.cash -= paid
    return paid


@substep
def wear_out(people: People, who: int) -> bool:
    """Age each unit by a week. Return whether any is left."""
    equipped = False
    for slot in range(people.units.shape[1]):
        unit = people.units[who, slot]
        unit.weeks_left = max(unit.weeks_left - 1, 0)
        equipped |= unit.weeks_left > 0
    return equipped


@substep
def before_fishing(
    people: People,
    choices: Choices,
    haul: Haul,
    livelihood: Livelihood,
    rules: Rules,
    binding: Flags,
) -> None:
    choices.trips.fill(0.0)
    count_licences(people, choices, rules)
    for who in range(people.fishers.size):
        if people.fishers[who].present:
            spent = buy(people, who, choices, haul.open_share, livelihood, rules, binding)
            people.fishers[who].spent_on_gear = spent
            plan_trips(people, who, choices, haul.open_share, livelihood.exploration)
    set_out(choices, haul, livelihood)


@substep
def after_fishing(
    people: People,
    choices: Choices,
    haul: Haul,
    livelihood: Livelihood,
    rules: Rules,
    records: Any,
    main: int,
    row: int,
) -> None:
    trips = records.trips[main]
    for who in range(people.fishers.size):
        fisher = people.fishers[who]
        if not fisher.present:
            continue
        sales, tax_due = sell(people, who, choices, haul, rules.landing_tax, trips)
        learn(people, who, choices, haul, livelihood)
        tax = pay(fisher, tax_due)
        fees = pay(fisher, fees_due(people, who, choices, rules))
        subsistence = pay(fisher, livelihood.subsistence)
        equipped = wear_out(people, who)
        fisher.present = equipped or subsistence == livelihood.subsistence

        kind, cost = fisher.fisher_type, fisher.spent_on_gear + fees + tax
        records.revenue[main, kind] += sales
        records.cost[main, kind] += cost
        records.profit[main, kind] += sales - cost
        records.gear_spending[row, kind] += fisher.spent_on_gear
        records.licence_fees[row, kind] += fees
        records.landing_tax[row, kind] += tax
        records.subsistence[row, kind] += subsistence
        records.shortfall[row, kind] += livelihood.subsistence - subsistence
        records.cash[row, kind] += fisher.cash
        records.fishers[main, kind] += fisher.present
        records.exits[row, kind] += not fisher.present
