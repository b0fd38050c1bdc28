"""One number that sums up a run: `[STATISTIC:]OUTPUT[.LABEL...][@YEARS]`.

`profit` is the mean yearly profit, `min:biomass@5..10` the lowest biomass of those years, and
`catch.trap@last` one gear's catch in the last year.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from halieut.core.calendar import DAYS, days_between
from halieut.core.documents import split
from halieut.core.errors import InputError, about, require_known, shown
from halieut.core.messages import N_, _
from halieut.core.outputs import Detail, Kept, Output, Ratio
from halieut.core.policies import Closure
from halieut.core.run import Run
from halieut.core.scenario import Scenario

_FORM = re.compile(
    r"((?P<statistic>\w+):)?(?P<name>[^@]+)(@(?P<first>\d{1,6}|last)(\.\.(?P<last>\d{1,6}|last))?)?"
)
STATISTICS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "mean": (np.mean, N_("{quantity}, mean of years {first} to {last}")),
    "sum": (np.sum, N_("{quantity}, total of years {first} to {last}")),
    "min": (np.min, N_("{quantity}, lowest of years {first} to {last}")),
    "max": (np.max, N_("{quantity}, highest of years {first} to {last}")),
    "sd": (np.std, N_("{quantity}, standard deviation over years {first} to {last}")),
}
# Not an output of any model, but a limit that a search for closures needs.
CLOSED_DAYS = Output("closed_days", N_("Days closed"), N_("days"), kept=Kept.YEARLY)


@dataclass(frozen=True)
class Outcome:
    name: str  # as the user wrote it
    output: Output
    labels: dict[str, Any]  # the label chosen along each of some dimensions, in the output's order
    statistic: str
    first: int
    last: int

    def of(self, run: Run) -> float:
        scenario = run.plan.scenario
        if self.output == CLOSED_DAYS:
            yearly: Any = [
                _closed_days(scenario, year) for year in range(self.first, self.last + 1)
            ]
        else:
            years = slice(self.first - scenario.first_year, self.last - scenario.first_year + 1)
            places = (run.plan.coordinates[dim].index(label) for dim, label in self.labels.items())
            index: Any = (years, *places)
            yearly = run.read(self.output.name, list(self.labels))[index]
        return float(STATISTICS[self.statistic][0](yearly))

    def label(self, scenario: Scenario) -> str:
        quantity = ", ".join(
            [_(self.output.label), *(scenario._label(str(x)) for x in self.labels.values())]
        )
        if self.output == CLOSED_DAYS and self.statistic == "mean":
            return quantity
        if self.first == self.last:
            return _("{quantity}, year {year}", quantity=quantity, year=self.last)
        return _(STATISTICS[self.statistic][1], quantity=quantity, first=self.first, last=self.last)


def _closed_days(scenario: Scenario, year: int) -> int:
    """The days on which any closure is in force."""
    closed = np.zeros(DAYS, dtype=np.bool_)
    for policy in scenario._policies:
        if isinstance(policy, Closure) and policy.in_force(year):
            closed |= days_between(policy.start or "01-01", policy.end or "12-31")
    return int(closed.sum())


def needs(
    scenario: Scenario, outputs: Sequence[Output], *, by_step: Sequence[Output] = ()
) -> tuple[Detail, set[str]]:
    """The least detail that records these outputs, and the names of those that must be written."""
    declared = scenario._model.results

    def parts(chosen: Sequence[Output]) -> list[Output]:
        names = [
            (r.numerator, r.denominator) if isinstance(r := o.over_year, Ratio) else (o.name,)
            for o in chosen
        ]
        return [declared[name] for group in names for name in group if name in declared]

    written, fine = parts([*outputs, *by_step]), parts(by_step)
    levels: tuple[Detail, ...] = ("yearly", "steps", "full")
    for detail in levels:
        if all(o.kept.at(detail) for o in written) and all(
            o.kept.at(detail) == "step" for o in fine
        ):
            break
    return detail, {output.name for output in written}


def require_total(output: Output, chosen: Sequence[str]) -> None:
    if not output.additive and (missing := [dim for dim in output.dims if dim not in chosen]):
        raise InputError(
            _("{name} has no total: say which {dimension}.", name=output.name, dimension=missing[0])
        )


def _labels(scenario: Scenario, output: Output, words: Sequence[str]) -> dict[str, Any]:
    """A label may follow the name of its dimension, and must if two dimensions have it."""
    coordinates = scenario._model.coordinates(scenario._parameters, scenario._settings)
    known = {dim: {str(label): label for label in coordinates[dim]} for dim in output.dims}
    chosen, rest = {}, list(words)
    while rest:
        word = rest.pop(0)
        dims = [dim for dim in known if dim not in chosen]
        if word in dims and rest:
            dims, word = [word], rest.pop(0)
        require_known(word, (label for dim in dims for label in known[dim]), N_("The label"))
        dim, *others = (dim for dim in dims if word in known[dim])
        if others:
            raise InputError(
                _(
                    "{name} is ambiguous: write {dimension}.{word}",
                    name=shown(word),
                    dimension=dim,
                    word=word,
                )
            )
        chosen[dim] = known[dim][word]
    require_total(output, list(chosen))
    return {dim: chosen[dim] for dim in output.dims if dim in chosen}


def read_outcome(scenario: Scenario, text: str) -> Outcome:
    with about(text):
        match = _FORM.fullmatch(text.strip())
        if not match:
            raise InputError(_("Write an outcome as profit, profit@10 or min:biomass@5..10."))
        statistic, (name, *words) = match["statistic"] or "mean", split(match["name"])
        outputs = scenario._model.results | {CLOSED_DAYS.name: CLOSED_DAYS}
        require_known(statistic, STATISTICS, N_("The statistic"))
        require_known(name, outputs, N_("The output"))
        start, end = scenario.first_year, scenario._settings.last_year
        ends = match["first"] or start, match["last"] or match["first"] or end
        first, last = (end if year == "last" else int(year) for year in ends)
        if not start <= first <= last <= end:
            raise InputError(
                _("Give years from {first} to {last}, in order.", first=start, last=end)
            )
        return Outcome(
            text.strip(),
            outputs[name],
            _labels(scenario, outputs[name], words),
            statistic,
            first,
            last,
        )
