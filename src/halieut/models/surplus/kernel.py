"""The surplus model's month."""

import math
from typing import Any

from halieut.core.arrays import Floats
from halieut.core.enforcement import fit_to_quotas
from halieut.core.jit import kernel, main_kernel, substep
from halieut.core.model import Span
from halieut.core.rules import Ledger, Rules
from halieut.models.surplus import equations
from halieut.models.surplus.arrays import BY_CATCH, OPEN_ACCESS, STEPS, Fishery, State, Stock

_growth = substep(equations.growth)
_DURATION = 1.0 / STEPS
_EXTINCT = 1e-100  # of the carrying capacity
_CHANGE_PER_STAGE = 0.1  # keeps the error of the Runge-Kutta rule near one part in a million
_WEIGHTS = (1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0)
_LEADS = (0.5, 0.5, 1.0, 0.0)


@kernel
def fish(
    stock: Stock, biomass: float, mortality: float, shock: float, duration: float
) -> tuple[float, float, float, float]:
    """Integrate dB/dt = (growth + shock) B − F max(B − B_out, 0).

    Return the last biomass, the mean biomass, production and catch.
    """
    r, k, m = stock.growth_rate, stock.carrying_capacity, stock.shape
    left, held, production, catch = duration, 0.0, 0.0, 0.0
    while left > 0 and biomass > _EXTINCT * k:
        growth = _growth(biomass / k, r, m)
        pace = abs(growth) + abs(r - (m - 1.0) * growth) + r + abs(shock) + mortality
        time = min(left, _CHANGE_PER_STAGE / pace)
        trial, start = biomass, biomass
        for stage in range(4):
            gain = (_growth(trial / k, r, m) + shock) * trial
            loss = mortality * max(trial - stock.inaccessible_biomass, 0.0)
            weight = _WEIGHTS[stage] * time
            held += weight * trial
            production += weight * gain
            catch += weight * loss
            biomass += weight * (gain - loss)
            trial = start + _LEADS[stage] * time * (gain - loss)
        left -= time
    return biomass, held / duration, production, catch


@kernel
def _mortality_for(stock: Stock, biomass: float, shock: float, catch: float, most: float) -> float:
    """The fishing mortality that takes `catch` in a step, or `most` if that is not enough.

    False position with the Illinois rule: catch rises with mortality, ever more slowly.
    """
    if catch <= 0:
        return 0.0
    low, high = 0.0, most
    under, over = -catch, fish(stock, biomass, most, shock, _DURATION)[3] - catch
    mortality, side = most, 0
    for _attempt in range(100 if over > 0 else 0):
        mortality = (low * over - high * under) / (over - under)
        gap = fish(stock, biomass, mortality, shock, _DURATION)[3] - catch
        if abs(gap) <= 1e-13 * catch:
            break
        if gap > 0:
            high, over, under, side = mortality, gap, under / 2 if side > 0 else under, 1
        else:
            low, under, over, side = mortality, gap, over / 2 if side < 0 else over, -1
    return mortality


@substep
def _shock(stock: Stock, draw: float) -> float:
    """Its exponential, which multiplies the year's biomass, has a mean of 1."""
    return stock.production_sd * draw - stock.production_sd**2 / 2


@substep
def _effort_wanted(
    state: State, stock: Stock, fishery: Fishery, year: int, shock: float, open_share: float
) -> float:
    """The fleet's strength, as the effort of a whole year with no closure."""
    sought, q = fishery.sought[year], stock.catchability
    if fishery.driver == OPEN_ACCESS:
        if sought != state.given_effort[0]:
            state.effort[0] = state.given_effort[0] = sought
        return float(min(state.effort[0], fishery.max_mortality / q))
    state.given_effort[0] = math.nan
    if fishery.driver != BY_CATCH:
        return float(sought)
    catch, most = sought * _DURATION * open_share, fishery.max_mortality * open_share
    mortality = _mortality_for(stock, state.biomass[0], shock, catch, most)
    return mortality / (q * open_share) if open_share > 0 else 0.0


@substep
def _licensed(effort: float, fishery: Fishery, rules: Rules, ledger: Ledger, year: int) -> float:
    for policy in rules.licence_caps:
        most = rules.limit[policy] * fishery.effort_per_fisher
        if effort > most:
            effort = most
            ledger.binding[year, policy] = True
    return effort


@substep
def _settle(
    state: State,
    fishery: Fishery,
    rules: Rules,
    records: Any,
    span: Span,
    step: int,
    catch: float,
    effort: float,
    fishers: float,
) -> float:
    """Record a step's accounts, and return its profit."""
    main, row = step // span.main_stride, step // span.breakdown_stride
    fees = rules.licence_fee[0] * fishers * _DURATION if rules.licence_fee[0] else 0.0
    tax, revenue = rules.landing_tax[0] * catch, fishery.price * catch
    cost = fishery.effort_cost * effort + fees + tax
    state.present_profit[0] += state.discount[0] * (revenue - cost)
    state.discount[0] *= math.exp(-fishery.discount_rate * _DURATION)
    records.revenue[main] += revenue
    records.cost[main] += cost
    records.profit[main] += revenue - cost
    records.licence_fees[row] += fees
    records.landing_tax[row] += tax
    records.rent[row] += revenue - fishery.effort_cost * effort
    records.present_profit[row] = state.present_profit[0]
    return float(revenue - cost)


@main_kernel
def advance(
    state: State,
    stock: Stock,
    bmsy: float,
    fmsy: float,
    fishery: Fishery,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    span: Span,
) -> None:
    for step in range(span.first, span.end):
        year, main, row = step // STEPS, step // span.main_stride, step // span.breakdown_stride
        start, shock = state.biomass[0], _shock(stock, state.luck[year])
        open_share = rules.open_share[step % STEPS, 0, 0]
        wanted = _effort_wanted(state, stock, fishery, year, shock, open_share)
        strength = _licensed(wanted, fishery, rules, ledger, year)
        mortality = stock.catchability * strength * open_share
        end, mean, production, catch = fish(stock, start, mortality, shock, _DURATION)

        state.catch[0, 0] = catch
        fit_to_quotas(rules, ledger, year, state.catch, state.catch, state.allowed)
        if state.allowed[0] < 1:
            mortality = _mortality_for(stock, start, shock, state.allowed[0] * catch, mortality)
            end, mean, production, catch = fish(stock, start, mortality, shock, _DURATION)

        effort = mortality / stock.catchability * _DURATION
        fishers = strength / fishery.effort_per_fisher
        profit = _settle(state, fishery, rules, records, span, step, catch, effort, fishers)
        if fishery.driver == OPEN_ACCESS and strength > 0:
            entry = fishery.entry_rate * profit / (fishery.effort_cost * strength)
            state.effort[0] = strength * math.exp(min(entry, 50.0))
        state.biomass[0] = end
        records.biomass[main] += mean
        records.catch[main] += catch
        records.effort[main] += effort
        records.fishers[main] += fishers
        records.closing_biomass[row] = end
        records.production[row] += production
        records.b_over_bmsy[row] += mean / bmsy
        records.f_over_fmsy[row] += catch / (mean * _DURATION * fmsy) if mean > 0 else 0.0


@kernel
def mean_catch(stock: Stock, biomass: float, mortality: float, draws: Floats) -> float:
    """The mean yearly catch at a steady fishing mortality, through a year for each draw."""
    total = 0.0
    for draw in draws:
        biomass, _mean, _production, catch = fish(
            stock, biomass, mortality, _shock(stock, draw), 1.0
        )
        total += catch
    return total / draws.size
