"""Harvest rules in a closed loop: each year, observe the run with error and set the next quota."""

from typing import NamedTuple

import numpy as np

from halieut.core import simulation
from halieut.core.arrays import Floats
from halieut.core.parameters import LARGEST
from halieut.core.plan import Plan
from halieut.core.policies import HarvestRule
from halieut.core.rules import Rules
from halieut.core.run import Run
from halieut.files.scenario_reader import Source, load


class Status(NamedTuple):
    biomass: float
    bmsy: float
    fmsy: float


def hockey_stick(status: Status, rule: HarvestRule) -> float:
    """A catch at Fmsy, less in proportion from the trigger down to none at the limit."""
    ratio = status.biomass / status.bmsy
    share = float(np.clip((ratio - rule.limit) / (rule.trigger - rule.limit), 0, 1))
    return share * rule.fmsy_share * status.fmsy * status.biomass


def index_factor(index: Floats, rule: HarvestRule) -> float:
    """What the recent index multiplies the quota by: (level / target)^gain, or exp(gain ×
    trend)."""
    recent = index[-rule.window :]
    if not recent.all() or not index[0]:
        return 0.0
    if rule.rule == "index_target":
        logarithm = np.log(recent.mean() / (rule.target * index[0]))
    else:
        logarithm = (
            np.polyfit(np.arange(len(recent)), np.log(recent), 1)[0] if len(recent) > 1 else 0
        )
    return float(np.exp(np.clip(rule.gain * logarithm, -30, 30)))


def _status(catch: Floats, index: Floats, rule: HarvestRule) -> Status | None:
    """None if the assessment fails."""
    if rule.estimator == "known":
        assert rule.bmsy is not None and rule.fmsy is not None
        return Status(float(index[-1]), rule.bmsy, rule.fmsy)
    from halieut.assessment.closed_loop import estimate

    found = estimate(
        catch,
        index,
        rule.estimator,
        rule.assessment_model,
        initial_biomass_ratio=rule.initial_biomass_ratio,
    )
    return None if found is None else Status(*found)


def advise(
    rule: HarvestRule, quota: float, was_taken: bool, catch: Floats, index: Floats
) -> tuple[float, float]:
    """The next quota from the last and from what has been observed; and 1 if an assessment failed,
    0 if it did not, or NaN if there was none."""
    needed = rule.fewest_years if rule.assesses else 1
    if rule.rule == "constant_catch" or len(index) < needed:
        return quota, np.nan
    if rule.rule != "hockey_stick":
        # A quota that nobody could take would otherwise ratchet up, and bite years too late.
        advice = (quota if was_taken else min(quota, catch[-1])) * index_factor(index, rule)
    elif status := _status(catch, index, rule):
        advice = hockey_stick(status, rule)
    else:
        return quota, 1
    # A share of nothing is nothing: a closed fishery may reopen at any level.
    if rule.max_change is not None and quota > 0:
        advice = min(max(advice, quota * (1 - rule.max_change)), quota * (1 + rule.max_change))
    return min(advice, LARGEST), 0 if rule.assesses else np.nan


class ManagedRun(Run):
    """A run that stops at each new year, for its harvest rules to set their quotas."""

    def __init__(self, plan: Plan, replicate: int) -> None:
        super().__init__(plan, replicate)
        shape, years = self.ledger.used.shape, self.plan.scenario.years
        self.decisions = {
            "quota": np.full(shape, np.nan),
            "assessment_failed": np.full(shape, np.nan),
        }
        self._limits = np.zeros(shape)
        # Options share these draws, whatever their rules are.
        self._noise = {
            name: self.luck.stream(name).standard_normal(years)
            for name in ("index", "catch report", "implementation")
        }

    def _error(self, name: str, sd: float) -> Floats:
        """Lognormal, with a mean of 1."""
        return np.exp(sd * self._noise[name] - sd**2 / 2)

    def _observe(self, name: str, rule: HarvestRule, years: int) -> Floats:
        plan = self.plan
        stocks = list(plan.model.targets(plan.scenario._parameters).stocks)
        dims = [
            dim for dim in plan.model.results[name].dims if list(plan.coordinates[dim]) == stocks
        ]
        if rule.stocks is None or not dims:
            return self.read(name)[:years]
        return np.asarray(
            self.read(name, dims[:1])[:years, np.isin(stocks, rule.stocks)].sum(axis=1)
        )

    def _decide(self, year: int, place: int, rule: HarvestRule) -> None:
        quotas, seen = self.decisions["quota"][:, place], max(year + 1 - rule.delay, 0)
        last = rule.tonnes if year == 0 or np.isnan(quotas[year - 1]) else float(quotas[year - 1])
        catch = (
            self._observe("catch", rule, seen)
            * self._error("catch report", rule.catch_error)[:seen]
        )
        index = self._observe("biomass", rule, seen) * self._error("index", rule.index_error)[:seen]
        was_taken = not seen or np.isnan(quotas[seen - 1]) or self.ledger.binding[seen - 1, place]
        quotas[year], self.decisions["assessment_failed"][year, place] = advise(
            rule, last, was_taken, catch, index
        )
        self._limits[year, place] = (
            quotas[year] * self._error("implementation", rule.implementation_error)[year]
        )

    def _stretch(self, first: int) -> tuple[int, Rules]:
        end, rules = super()._stretch(first)
        scenario, limit = self.plan.scenario, rules.limit.copy()
        year, step = divmod(first, self.plan.steps_per_year)
        for place, rule in enumerate(scenario._policies):
            if isinstance(rule, HarvestRule) and rule.in_force(scenario.first_year + year):
                if step == 0:
                    self._decide(year, place, rule)
                limit[place] = self._limits[year, place]
        return min(end, first - step + self.plan.steps_per_year), rules._replace(limit=limit)


def start_run(plan: Plan, replicate: int) -> Run:
    return (ManagedRun if plan.is_managed else Run)(plan, replicate)


class Simulation(simulation.Simulation):
    __doc__ = simulation.Simulation.__doc__
    _start = staticmethod(start_run)

    def __init__(self, scenario: Source, replicate: int = 1) -> None:
        super().__init__(load(scenario), replicate)
