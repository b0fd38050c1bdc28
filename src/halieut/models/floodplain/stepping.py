"""Drive the kernel, and do between its calls what happens once a year."""

import math
from typing import Any

import numpy as np

from halieut.core.calendar import Calendar
from halieut.core.errors import InputError, inside
from halieut.core.messages import _
from halieut.core.model import Luck, Span
from halieut.core.policies import Targets
from halieut.core.rules import Ledger, Rules, compile_rules
from halieut.models.floodplain import arrivals, surveys
from halieut.models.floodplain.arrays import Inputs
from halieut.models.floodplain.outputs import OUTPUTS, Records
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import (
    Fish,
    State,
    blank_people,
    first_fish,
    with_room,
    work_arrays,
)


def _require_finite(fish: Fish) -> None:
    """Food bounds the fish, unless recruits outweigh the eggs that they come from."""
    if not fish.groups["number"][: fish.in_use[0]].sum() < 1e100:
        cause = _("The fish multiply without bound. Lower larval_survival or recruit_weight.")
        raise InputError(cause, ("parameters",))


class _Weeks:
    """The kernel, with all that stays the same from one call to the next."""

    def __init__(self, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any) -> None:
        constants = inputs.biology, inputs.river, inputs.fishery, inputs.livelihood
        self._arguments = (*work_arrays(inputs, rules), *constants, rules, ledger, records)

    def run(self, state: State, food_factor: float, span: Span) -> None:
        from halieut.models.floodplain.kernel import advance

        while True:
            step, rows = advance(state.fish, state.people, *self._arguments, food_factor, span)
            _require_finite(state.fish)
            if step == span.end:
                return
            with inside("parameters"):
                state.fish = with_room(state.fish, rows)
            span = span._replace(first=step)


def start(inputs: Inputs, luck: Luck) -> State:
    """Stock the river at random, and leave it unfished for some years."""
    p, years = inputs.parameters, inputs.food_by_year.size
    first = -p.unfished_years * WEEKS
    state = State(
        fish=first_fish(p, luck.stream("first fish"), first),
        people=blank_people(p, 0),
        food_luck=luck.stream("food").standard_normal(years),
        food_anomaly=0.0,
        arrival_seeds=luck.stream("arrivals").integers(2**63, size=years),
    )
    no_records = Records(*(np.zeros((0,) * (1 + len(o.dims))) for o in OUTPUTS if o.is_written))
    no_rules = compile_rules((), 0, Targets(fleets=list(p.gears)), Calendar(WEEKS))
    no_ledger = Ledger(np.zeros((0, 0)), np.zeros((0, 0), np.bool_))
    _Weeks(inputs, no_rules, no_ledger, no_records).run(state, 1.0, Span(first, 0, 1, 1))
    return state


def _mark_empty(inputs: Inputs, records: Any) -> None:
    """A yearly measure is empty until it is taken, and so are accounts without households."""
    for output in OUTPUTS:
        unmeasured = output.over_year == "last" or not inputs.fishery.by_households
        if output.is_written and output.may_be_empty and unmeasured:
            getattr(records, output.name).fill(np.nan)


def _food_factor(state: State, inputs: Inputs, year: int, is_new_year: bool) -> float:
    """The given series, times a lognormal factor of mean 1 whose logarithm is an AR(1)."""
    sd, memory = inputs.parameters.food_sd, inputs.parameters.food_autocorrelation
    if is_new_year:
        kept = memory if year > 0 and sd > 0 else 0.0
        fresh = math.sqrt(1 - kept**2) * state.food_luck[year]
        state.food_anomaly = kept * state.food_anomaly + fresh
    return float(inputs.food_by_year[year] * math.exp(sd * state.food_anomaly - sd**2 / 2))


def advance(
    state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
) -> None:
    p, by_households = inputs.parameters, inputs.fishery.by_households
    weeks = _Weeks(inputs, rules, ledger, records)
    after_census = (p.census_week - p.first_week) % WEEKS + 1
    if span.first == 0:
        _mark_empty(inputs, records)
    if by_households:
        arrivals.grant_access(state.people, p)  # a timed change may have altered it
    step = span.first
    while step < span.end:
        year, week = divmod(step, WEEKS)
        if week == 0 and by_households:
            luck = np.random.default_rng(state.arrival_seeds[year])
            row = step // span.breakdown_stride
            state.people = arrivals.renew(state.people, p, rules, ledger, year, luck, records, row)
        end = min(span.end, year * WEEKS + (after_census if week < after_census else WEEKS))
        food_factor = _food_factor(state, inputs, year, week == 0)
        weeks.run(state, food_factor, span._replace(first=step, end=end))
        if end == year * WEEKS + after_census:
            surveys.weigh_fish(state.fish, end - 1, records)
        if end % WEEKS == 0 and by_households:
            surveys.survey_fishers(state.people, inputs.livelihood, year, records)
        step = end
