"""The fishers' part of the day: who takes part, who goes out, and when they must stop."""

from halieut.core.arrays import Floats
from halieut.core.calendar import DAYS
from halieut.core.enforcement import fit_to_quotas, quota_is_spent
from halieut.core.jit import substep
from halieut.core.parameters import LARGEST
from halieut.core.rules import Ledger, Rules
from halieut.models.cohort.arrays import ENTRY_RULES, Day, Fleet, People

FIXED, FORCED, REINVEST, POWER = range(len(ENTRY_RULES))
MONTH = DAYS // 12


@substep
def _look_up(curves: Floats, which: int, x: float) -> float:
    y: float = curves[which, 0, 1]
    for point in range(1, curves.shape[1]):
        x0, x1, y1 = curves[which, point - 1, 0], curves[which, point, 0], curves[which, point, 1]
        if x < x1:
            return y + (y1 - y) * (x - x0) / (x1 - x0) if x > x0 else y
        y = y1
    return y


@substep
def _entrants(people: People, fleet: Fleet, year: int, gear: int, kind: int) -> float:
    """Those whom last year's results bring in (eq. 67, and Donatella's eq. 32 for `power`)."""
    entrants = 0.0
    if fleet.entry_rule == FORCED:
        entrants = fleet.forced_entry[year, gear, kind]
    elif fleet.entry_rule == REINVEST:
        entrants = people.year_profit[gear] * fleet.entry_per_profit[gear, kind]
    elif people.year_effort[gear, kind] > 0 and people.year_takings[gear] > 0:
        gear_effort = 0.0
        for other in range(people.fishers.shape[1]):
            gear_effort += people.year_effort[gear, other]
        share = people.year_effort[gear, kind] / gear_effort
        entrants = (people.year_takings[gear] * share) ** fleet.entry_exponent
    return entrants


@substep
def _ration_licences(day: Day, rules: Rules, ledger: Ledger, year: int) -> None:
    """Under each cap, newcomers share the places that incumbents leave."""
    gears, kinds = day.incumbents.shape
    for policy in rules.licence_caps:
        places, incumbents, newcomers = rules.limit[policy], 0.0, 0.0
        for gear in range(gears):
            for kind in range(kinds):
                if rules.covers_fleet[policy, gear]:
                    incumbents += day.incumbents[gear, kind]
                    newcomers += day.newcomers[gear, kind]
        if incumbents + newcomers <= places:
            continue
        ledger.binding[year, policy] = True
        stay = places / incumbents if incumbents > places else 1.0
        join = (places - incumbents) / newcomers if incumbents < places else 0.0
        for gear in range(gears):
            for kind in range(kinds):
                if rules.covers_fleet[policy, gear]:
                    day.incumbents[gear, kind] *= stay
                    day.newcomers[gear, kind] *= join


@substep
def renew(
    people: People,
    day: Day,
    fleet: Fleet,
    rules: Rules,
    ledger: Ledger,
    year: int,
    date: int,
    new_fishers: Floats,
) -> None:
    """Settle who takes part, at the new year or when the multiplier changes (eq. 68)."""
    before = people.multiplier[0]
    gears, kinds = people.fishers.shape
    for gear in range(gears):
        for kind in range(kinds):
            first = fleet.first_fishers[gear, kind] * fleet.multiplier
            present, wanting = people.fishers[gear, kind], people.candidates[gear, kind]
            if fleet.entry_rule in (REINVEST, POWER):
                wanting = present  # those whom a cap turned away do not queue
            if fleet.multiplier != before:
                wanting = wanting * fleet.multiplier / before if before > 0 else first
            if date == 0 and year > 0 and fleet.entry_rule != FIXED:
                wanting += _entrants(people, fleet, year, gear, kind)
                most = fleet.ceiling * first if fleet.ceiling else LARGEST
                wanting = min(max(wanting, 0.0), most)
            people.candidates[gear, kind] = wanting
            day.incumbents[gear, kind] = min(present, wanting)
            day.newcomers[gear, kind] = max(wanting - present, 0.0)
    _ration_licences(day, rules, ledger, year)
    for gear in range(gears):
        for kind in range(kinds):
            taking_part = day.incumbents[gear, kind] + day.newcomers[gear, kind]
            new_fishers[gear, kind] += taking_part - people.fishers[gear, kind]
            people.fishers[gear, kind] = taking_part
    people.multiplier[0] = fleet.multiplier
    if date == 0:
        people.year_takings.fill(0.0)
        people.year_profit.fill(0.0)
        people.year_effort.fill(0.0)


@substep
def _activity(people: People, fleet: Fleet, year: int, date: int, gear: int, kind: int) -> float:
    """The activity rate that the margins of a month and a year before call for (eq. 70)."""
    if year == 0:
        return fleet.first_year_activity
    margin = (people.margins[date, gear] + people.margins[(date - MONTH) % DAYS, gear]) / 2
    return _look_up(fleet.activity_curves, kind, margin)


@substep
def set_out(
    people: People,
    day: Day,
    fleet: Fleet,
    rules: Rules,
    ledger: Ledger,
    year: int,
    date: int,
    month: int,
) -> None:
    """Count the day's active fishers and their gear (eq. 69)."""
    gears, kinds = people.fishers.shape
    for gear in range(gears):
        active = 0.0
        for kind in range(kinds):
            rate = fleet.activity[month, gear, kind] * rules.open_share[date, gear, 0]
            if fleet.by_margin:
                rate *= _activity(people, fleet, year, date, gear, kind)
            day.active[gear, kind] = people.fishers[gear, kind] * rate
            active += day.active[gear, kind]
        if active > 0 and quota_is_spent(rules, ledger, year, gear, 0):
            active = 0.0
            for kind in range(kinds):
                day.active[gear, kind] = 0.0
        day.units[gear] = _look_up(fleet.unit_curves, gear, people.last_takings[gear])
        day.deployed[gear] = active * day.units[gear]


@substep
def keep_to_quotas(day: Day, rules: Rules, ledger: Ledger, year: int) -> None:
    """Scale down the day's effort and catch where a quota would be passed (eqs. 76 and 77)."""
    fit_to_quotas(rules, ledger, year, day.gear_catch, day.gear_sales, day.allowed)
    for gear in range(day.allowed.size):
        allowed = day.allowed[gear]
        day.deployed[gear] *= allowed
        day.gear_catch[gear, 0] *= allowed
        day.gear_sales[gear, 0] *= allowed
        day.revenue[gear] *= allowed
        for kind in range(day.active.shape[1]):
            day.active[gear, kind] *= allowed
        for market in range(day.market_sales.shape[1]):
            day.market_sales[gear, market] *= allowed
            day.market_revenue[gear, market] *= allowed
        for cell in range(day.catch.shape[1]):
            day.catch[gear, cell] *= allowed
