"""The cohort model's parameters and state, as the arrays that its kernel works on.

Ages here are days since recruitment. Cohorts sit in slots by months since recruitment.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from halieut.core.arrays import Floats, Indices, Integers
from halieut.core.calendar import DAYS, MONTH_LENGTHS, MONTH_STARTS
from halieut.core.parameters import value_for
from halieut.core.reuse import reused
from halieut.core.settings import Settings
from halieut.models.cohort.parameters import SEXES, CohortParameters

ENTRY_RULES = ("fixed", "forced", "reinvest", "power")
Points = Sequence[tuple[float, float]]


class Biology(NamedTuple):
    size: Floats  # [sex, age], cm
    weight: Floats  # [sex, age], t
    mature_weight: Floats  # [sex, age], t
    cell: Indices  # [sex, age]: its sex and size class, as one index
    age_class: Indices  # [age]
    mortality: Floats  # [sex], per day
    recruits: Floats  # [month], of each sex
    threshold: float
    lag: int
    migration: Floats  # [month], per day
    migration_age: int
    return_rate: float  # per day
    offshore_mortality: float  # per day
    initial_cohorts: int


class Fleet(NamedTuple):
    first_fishers: Floats  # [gear, type], before the multiplier
    multiplier: float
    ceiling: float  # 0 for none
    entry_rule: int
    forced_entry: Floats  # [year, gear, type]
    entry_per_profit: Floats  # [gear, type]
    entry_exponent: float
    activity: Floats  # [month, gear, type], presence included
    by_margin: bool
    first_year_activity: float
    activity_curves: Floats  # [type, point, x or y]
    unit_curves: Floats  # [gear, point, x or y]
    catchability: Floats  # [gear, age]


class Economy(NamedTuple):
    loss_share: Floats  # [gear]
    # By [gear, cell], for a tonne caught. A cell is a sex and a size class.
    whole: Floats
    sold_share: Floats
    value: Floats
    # An outlet is a cell that one market buys. They are in order of market.
    first_outlet: Indices  # [market], and one past the last
    outlet_cell: Indices
    outlet_share: Floats  # [gear, outlet]
    outlet_value: Floats
    day_cost: Floats  # [gear], per fisher
    unit_day_cost: Floats
    year_cost: Floats
    unit_year_cost: Floats
    levy: Floats  # [recipient], per tonne sold
    discount_rate: float  # per day


class Inputs(NamedTuple):
    biology: Biology
    fleet: Fleet
    economy: Economy
    parameters: CohortParameters
    years: int


class Stock(NamedTuple):
    inshore: Floats  # [sex, slot]
    offshore: Floats  # [slot]: only females go
    age: Indices  # [slot]
    cohorts: Integers  # [1]: how many slots are filled
    spawners: Floats  # [month of the run]: mature biomass on its first day
    shocks: Floats  # [year]


class People(NamedTuple):
    fishers: Floats  # [gear, type]: those who take part
    candidates: Floats  # [gear, type]: those who would, but for a licence cap
    multiplier: Floats  # [1]: the one that `candidates` already includes
    margins: Floats  # [day of the year, gear], over the last 365 days
    last_takings: Floats  # [gear]: revenue per fisher on the last day fished
    year_takings: Floats  # [gear]: the year's sum of those
    year_profit: Floats  # [gear]
    year_effort: Floats  # [gear, type]
    discount: Floats  # [1]
    present_values: Floats  # [profit or rent or state revenue, gear]


class Groups(NamedTuple):
    """Work space: the cohorts that the day's rates cannot tell apart."""

    catchability: Floats  # [gear, kind], under the size limits
    band: Indices  # [age]: the youngest age that is treated alike
    of_males: Indices  # [slot]: their group
    kind: Indices  # [group], as are those below: 2 × band + sex
    cell: Indices
    tonnes: Floats
    numbers: Floats
    away: Floats  # numbers offshore
    fishing: Floats  # rates, per day
    natural: Floats
    migration: Floats
    scale: Floats  # keeps the rates' sum within 1
    exposed: Floats  # tonnes × scale
    staying: Floats  # the share left inshore at the day's end


class Day(NamedTuple):
    """Work space, rewritten each day."""

    active: Floats  # [gear, type]
    units: Floats  # [gear], per fisher
    deployed: Floats  # [gear]: units in the water
    catch: Floats  # [gear, cell]
    gear_catch: Floats  # [gear, 1]
    gear_sales: Floats  # [gear, 1]
    market_sales: Floats  # [gear, market]
    market_revenue: Floats
    allowed: Floats  # [gear]: the share of effort that quotas leave
    revenue: Floats  # [gear]
    profit: Floats  # [gear]
    charges: Floats  # [gear]: licence fees and landing tax
    newcomers: Floats  # [gear, type]
    incumbents: Floats  # [gear, type]


def _along(points: Points | float, x: Floats, below: float | None = None) -> Floats:
    if not isinstance(points, Sequence):
        return np.full(x.shape, points)
    xs, ys = zip(*points, strict=True)
    return np.asarray(np.interp(x, xs, ys, left=below))


def _padded(curves: Sequence[Points | float]) -> Floats:
    """Stack curves by repeating their last points. A number is a level curve."""
    points = [list(curve) if isinstance(curve, Sequence) else [(0.0, curve)] for curve in curves]
    longest = max(map(len, points))
    return np.array([row + row[-1:] * (longest - len(row)) for row in points], dtype=np.float64)


def _size(p: CohortParameters, sex: str, days: Floats) -> Floats:
    """Size in cm at an age in days: L∞ (1 − exp(−k (age − t0))), or from the table."""
    if p.growth_rule == "table":
        assert p.size_at_age is not None
        return _along(value_for(p.size_at_age, sex), days)
    assert p.asymptotic_size is not None and p.growth_coefficient is not None
    years = np.maximum(days / DAYS - value_for(p.age_at_size_zero, sex), 0)
    return value_for(p.asymptotic_size, sex) * -np.expm1(
        -value_for(p.growth_coefficient, sex) * years
    )


def size_classes(p: CohortParameters) -> list[str]:
    return sorted(p.size_classes, key=lambda name: p.size_classes[name].from_cm)


def _ages(p: CohortParameters) -> Floats:
    return np.arange(p.recruitment_age, p.max_age + 1, dtype=np.float64)


@reused
def _by_age(p: CohortParameters) -> tuple[Floats, Floats, Floats, Indices, Indices]:
    """The first five tables of `Biology`."""
    days = _ages(p)
    size = np.array([_size(p, sex, days) for sex in SEXES])
    coefficient, exponent = (
        np.array([[value_for(value, sex)] for sex in SEXES])
        for value in (p.weight_coefficient, p.weight_exponent)
    )
    tonnes = coefficient * size**exponent / 1e6
    class_starts = sorted(size_class.from_cm for size_class in p.size_classes.values())
    cell = np.searchsorted(class_starts[1:], size, side="right").astype(np.uint32)
    cell[1] += len(class_starts)
    age_class = np.searchsorted(p.age_classes[1:], days, side="right").astype(np.uint32)
    return size, tonnes, tonnes * _along(p.maturity, size, below=0.0), cell, age_class


def _biology(p: CohortParameters) -> Biology:
    mortality = np.array([value_for(p.natural_mortality, sex) / DAYS for sex in SEXES])
    offshore_rates = max(float(mortality[1]) + p.return_rate, 1.0)
    return Biology(
        *_by_age(p),
        mortality=mortality,
        recruits=p.recruits * p.recruit_multiplier * np.array(p.recruitment_by_month) / 100 / 2,
        threshold=p.recruitment_threshold,
        lag=p.recruitment_lag or 1,
        migration=np.array(p.migration_by_month or [0.0] * 12) / 100 / MONTH_LENGTHS,
        migration_age=(p.migration_age or 0) - p.recruitment_age,
        return_rate=p.return_rate / offshore_rates,
        offshore_mortality=float(mortality[1]) / offshore_rates,
        initial_cohorts=p.earlier_cohorts,
    )


@reused
def _fleet(p: CohortParameters, settings: Settings) -> Fleet:
    gears, types = list(p.gears.values()), list(p.fisher_types)
    by_margin = p.activity_rule == "margin"
    activity = np.ones((len(gears), len(types), 12))
    entry_per_profit = np.zeros((len(gears), len(types)))
    for row, gear in enumerate(gears):
        if gear.activity and not by_margin:
            activity[row] = [value_for(gear.activity, name) for name in types]
        if p.entry_rule == "reinvest" and gear.reinvestment_rate and gear.setup_cost:
            rates = [value_for(gear.reinvestment_rate, name) for name in types]
            entry_per_profit[row] = np.array(rates) / gear.setup_cost
    activity *= [kind.presence for kind in p.fisher_types.values()]
    forced = np.zeros((settings.years, len(gears), len(types)))
    for entry in p.forced_entry or () if p.entry_rule == "forced" else ():
        if entry.year <= settings.last_year:
            place = list(p.gears).index(entry.gear), types.index(entry.fisher_type)
            forced[entry.year - settings.first_year][place] = entry.fishers
    days = _ages(p)
    return Fleet(
        first_fishers=np.array([[value_for(g.fishers, name) for name in types] for g in gears]),
        multiplier=p.fisher_multiplier,
        ceiling=p.fisher_ceiling or 0.0,
        entry_rule=ENTRY_RULES.index(p.entry_rule),
        forced_entry=forced,
        entry_per_profit=entry_per_profit,
        entry_exponent=p.entry_exponent or 0.0,
        activity=np.ascontiguousarray(activity.transpose(2, 0, 1)),
        by_margin=by_margin,
        first_year_activity=p.first_year_activity,
        activity_curves=_padded([t.activity_by_margin or 0.0 for t in p.fisher_types.values()]),
        unit_curves=_padded([gear.units_per_fisher for gear in gears]),
        catchability=np.array([_along(gear.catchability, days) for gear in gears]),
    )


def _prices(p: CohortParameters) -> Floats:
    axes = (list(p.gears), list(SEXES), size_classes(p))
    per_kg = np.empty([len(axis) for axis in axes])
    per_kg[...] = [p.size_classes[name].price for name in axes[2]]
    for row in p.special_prices:
        names = zip(axes, (row.gear, row.sex, row.size_class), strict=True)
        per_kg[tuple(axis.index(name) if name else slice(None) for axis, name in names)] = row.price
    return per_kg * 1000 * p.price_multiplier


@reused
def _economy(p: CohortParameters) -> Economy:
    gears = list(p.gears.values())
    for_sale = np.array([(1 - gear.loss_share) * (1 - gear.home_use_share) for gear in gears])
    cells = [p.size_classes[name] for name in size_classes(p)] * len(SEXES)
    sold = np.array([[cell.sold.get(market, 0.0) for cell in cells] for market in p.markets])
    market, cell = sold.nonzero()
    sold_share = for_sale[:, None] * sold.sum(axis=0)
    outlet_share = for_sale[:, None] * sold[market, cell]
    prices = _prices(p).reshape(len(gears), -1)
    commune = p.commune_share or 0.0
    return Economy(
        loss_share=np.array([gear.loss_share for gear in gears]),
        whole=np.ones(prices.shape),
        sold_share=sold_share,
        value=sold_share * prices,
        first_outlet=market.searchsorted(np.arange(len(sold) + 1)).astype(np.uint32),
        outlet_cell=cell.astype(np.uint32),
        outlet_share=outlet_share,
        outlet_value=outlet_share * prices.take(cell, axis=1),
        day_cost=np.array([gear.opportunity_cost + gear.other_variable_cost for gear in gears]),
        unit_day_cost=np.array([gear.bait_cost for gear in gears]),
        year_cost=np.array(
            [
                gear.boat_price / (gear.boat_life or 1)
                + gear.propulsion_price / (gear.propulsion_life or 1)
                + gear.other_fixed_cost
                for gear in gears
            ]
        ),
        unit_year_cost=np.array([gear.unit_depreciation for gear in gears]),
        levy=np.array([p.export_levy, p.local_levy * (1 - commune), p.local_levy * commune]),
        discount_rate=p.discount_rate / DAYS,
    )


def to_inputs(p: CohortParameters, settings: Settings) -> Inputs:
    return Inputs(_biology(p), _fleet(p, settings), _economy(p), p, settings.years)


def first_stock(inputs: Inputs) -> Stock:
    """The cohorts of the months before the run, on the eve of the first recruitment."""
    biology, p = inputs.biology, inputs.parameters
    oldest = biology.size.shape[1] - 1
    slots = int(oldest / DAYS * 12) + 3
    years_back, month = np.divmod(-1 - np.arange(slots), 12)
    age = (-years_back * DAYS - MONTH_STARTS[month]).astype(np.uint32)
    alive = (np.arange(slots) < p.earlier_cohorts) & (age <= oldest)
    survival = np.exp(-p.initial_mortality_factor * biology.mortality[:, None] * age)
    inshore = np.where(alive, biology.recruits[month] * survival, 0.0)
    return Stock(
        inshore=inshore,
        offshore=np.zeros(slots),
        age=age,
        cohorts=np.array([alive.sum()], dtype=np.int64),
        spawners=np.zeros(12 * inputs.years),
        shocks=np.ones(inputs.years),
    )


def first_people(fleet: Fleet) -> People:
    gears = len(fleet.first_fishers)
    return People(
        fishers=fleet.first_fishers * fleet.multiplier,
        candidates=fleet.first_fishers * fleet.multiplier,
        multiplier=np.array([fleet.multiplier]),
        margins=np.zeros((DAYS, gears)),
        last_takings=np.zeros(gears),
        year_takings=np.zeros(gears),
        year_profit=np.zeros(gears),
        year_effort=np.zeros(fleet.first_fishers.shape),
        discount=np.ones(1),
        present_values=np.zeros((3, gears)),
    )


def empty_groups(inputs: Inputs, stock: Stock) -> Groups:
    gears, ages = inputs.fleet.catchability.shape
    return Groups(
        np.zeros((gears, len(SEXES) * ages)),
        np.zeros(ages, dtype=np.uint32),
        *np.zeros((3, stock.inshore.size), dtype=np.uint32),
        *np.zeros((9, stock.inshore.size)),
    )


def empty_day(inputs: Inputs) -> Day:
    gears, markets = len(inputs.economy.value), len(inputs.parameters.markets)
    kinds = inputs.fleet.first_fishers.shape
    return Day(
        active=np.zeros(kinds),
        units=np.zeros(gears),
        deployed=np.zeros(gears),
        catch=np.zeros(inputs.economy.value.shape),
        gear_catch=np.zeros((gears, 1)),
        gear_sales=np.zeros((gears, 1)),
        market_sales=np.zeros((gears, markets)),
        market_revenue=np.zeros((gears, markets)),
        allowed=np.zeros(gears),
        revenue=np.zeros(gears),
        profit=np.zeros(gears),
        charges=np.zeros(gears),
        newcomers=np.zeros(kinds),
        incumbents=np.zeros(kinds),
    )
