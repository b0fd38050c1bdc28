"""A study as it is filled in on its page, and the call that it stands for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

import halieut
from halieut.app import quantities
from halieut.app.values import NUMBER, WHOLE, as_text, from_text, is_number
from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _
from halieut.core.policies import Closure
from halieut.core.scenario import Scenario
from halieut.files.workbooks.slots import Slot

GOALS = {
    "maximize": N_("as large as possible"),
    "minimize": N_("as small as possible"),
    ">=": N_("at least"),
    "<=": N_("at most"),
    "=": N_("equal to"),
}


class Range(NamedTuple):
    """Something that can be varied, and the ends first proposed."""

    label: str
    low: str
    high: str


def ranges(option: Scenario) -> dict[str, Range]:
    """By the name that `--vary` takes."""
    found = {}
    for index, policy in enumerate(option._policies):
        if isinstance(policy, Closure) and policy.start:
            label = partial(quantities.policy_label, option, index)
            found[f"policies.{index + 1}.days"] = Range(
                label(_("Length of the closure")), "30", "180"
            )
            start = f"{label(_('First day closed'))} ({_('MM-DD')})"
            found[f"policies.{index + 1}.start"] = Range(start, "01-01", "12-31")
    numbers = quantities.of_parameters(option)
    first = quantities.favourites(option)
    numbers.sort(key=lambda q: first.index(q.path) if q.path in first else len(first))
    for one in [*quantities.of_policies(option), *numbers]:
        n = one.number
        ends = sorted((0.5 * n.value, 1.5 * n.value)) if n.value else [0, 1]
        rounded = (round(end) if n.whole else float(f"{end:.3g}") for end in ends)
        low, high = (as_text(min(max(end, n.low), n.high), NUMBER) for end in rounded)
        found[one.key] = Range(one.title, low, high)
    for key, name in quantities.groups(option).items():
        ends_of_factor = as_text(0.8, NUMBER), as_text(1.2, NUMBER)
        found[f"{key}*"] = Range(_("{name}: one factor for all", name=name), *ends_of_factor)
    return found


def _number(text: str, slot: Slot = NUMBER) -> float:
    value = from_text(text, slot)
    if not is_number(value) or (slot is WHOLE and not isinstance(value, int)):
        message = N_("A number is needed, not {value}.")
        if slot is WHOLE:
            message = N_("A whole number is needed, not {value}.")
        raise InputError(_(message, value=shown(text)))
    number: float = value
    return number


@dataclass
class Varied:
    key: str
    low: str
    high: str
    points: str = "7"

    def text(self, *, on_grid: bool) -> str:
        is_date = self.key.startswith("policies.") and self.key.endswith(".start")
        ends = (end if is_date else repr(_number(end)) for end in (self.low, self.high))
        points = f":{_number(self.points, WHOLE)}" if on_grid else ""
        return f"{self.key}={'..'.join(ends)}{points}"


@dataclass
class Measured:
    output: str
    statistic: str = "last"  # or one of those taken over the years
    first_year: str = ""
    goal: str = "maximize"
    bound: str = ""

    @property
    def text(self) -> str:
        if self.statistic == "last":
            return f"{self.output}@last"
        years = f"@{_number(self.first_year, WHOLE)}..last" if self.first_year else ""
        return f"{self.statistic}:{self.output}{years}"


@dataclass
class StudyPlan:
    kind: str = "sweep"
    method: Literal["morris", "sobol"] = "morris"
    samples: dict[str, str] = field(default_factory=dict)  # by kind
    varied: list[Varied] = field(default_factory=list)
    measured: list[Measured] = field(default_factory=list)

    @property
    def on_grid(self) -> bool:
        return self.kind == "sweep" and not self.samples.get("sweep")

    def call(self, scenario: Scenario) -> Callable[[], object]:
        if not self.varied or not self.measured:
            raise InputError(_("Choose at least one value to vary and one outcome."))
        typed = self.samples.get(self.kind)
        samples = int(_number(typed, WHOLE)) if typed else None
        vary = [one.text(on_grid=self.on_grid) for one in self.varied]
        outcomes = [one.text for one in self.measured]
        if self.kind == "sweep":
            return partial(halieut.sweep, scenario, vary, outcomes, samples=samples)
        if self.kind == "sensitivity":
            return partial(
                halieut.sensitivity, scenario, vary, outcomes, method=self.method, samples=samples
            )

        def aimed(*goals: str) -> list[str]:
            return [
                f"{one.text}{one.goal}{_number(one.bound)!r}" if "=" in one.goal else one.text
                for one in self.measured
                if one.goal in goals
            ]

        targets = aimed("=")
        if len(targets) > 1:
            raise InputError(_("Only one outcome can be given a value to equal."))
        return partial(
            halieut.optimize,
            scenario,
            vary,
            maximize=aimed("maximize"),
            minimize=aimed("minimize"),
            subject_to=aimed(">=", "<="),
            target=targets[0] if targets else None,
            samples=samples,
        )
