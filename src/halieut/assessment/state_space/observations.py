"""From the user's series and options to the model that is fitted."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from halieut.assessment.assignments import assignments, number_in
from halieut.assessment.fit import require_observations, require_one_effort, usable_indices
from halieut.assessment.joining import LEFT_OUT, ROUNDING, ZERO_INDEX, unit_factor
from halieut.assessment.options import Options, flag
from halieut.assessment.series import Caution, Series, fitted_name, per_unit, year_list
from halieut.assessment.state_space.details import Prior
from halieut.assessment.state_space.model import Model, Observed
from halieut.assessment.state_space.priors import assumptions
from halieut.core.arrays import Floats
from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _

FEWEST_CATCHES = 5
_LARGEST_RELATIVE_ERROR = 2.0


def informed_years(series: Series, cautions: Sequence[Caution]) -> tuple[Series, list[Caution]]:
    """From the first observation to the last: this method can use an index without its catch."""
    whole = series
    if wide := series.untrimmed:
        whole = replace(
            series, years=wide.years, catch=wide.catch, effort=wide.effort, indices=wide.indices
        )
    informed = np.flatnonzero((whole.catch > 0) | (whole.indices > 0).any(axis=0))
    kept = whole.within(slice(informed[0], informed[-1] + 1))
    others = [caution for caution in cautions if caution.message not in (LEFT_OUT, ZERO_INDEX)]
    return replace(kept, untrimmed=whole), others


def _zeros(series: Series, names: Sequence[str]) -> dict[str, list[int]]:
    whole = series.untrimmed or series
    found = {name: whole.years[whole.named(name) == 0].tolist() for name in names}
    return {name: years for name, years in found.items() if years}


def _timings(text: str | None, names: Sequence[str]) -> list[float]:
    given, source = assignments(text, "index_timing", needs_names=False), flag("index_timing")
    with inside(origin=Origin(source)):
        for name in filter(None, given):
            require_known(name, names, N_("The index"))
    timings = {name: number_in(value, (0, 1), source) for name, value in given.items()}
    return [timings.get(name, timings.get("", 0.0)) for name in names]


def _factors(series: Series, name: str, choice: str | None, cautions: list[Caution]) -> Floats:
    """Standard errors over their mean: they weigh years, and the fit finds their level."""
    values, given = series.named(name), series.errors.get(name, {})
    errors = np.array([given.get(year, np.nan) for year in series.years.tolist()])
    if choice == "absolute":
        errors = per_unit(errors, values)
    is_known = (values > 0) & (errors > 0)
    if choice == "ignored" or not is_known.any():
        return np.ones(len(values))
    if choice is None and np.median(errors[is_known]) > _LARGEST_RELATIVE_ERROR:
        cause = _(
            "The standard errors of {name} are too large to be relative. If they are in its own"
            " unit, give --standard-errors absolute; if they are percentages, --standard-errors"
            " relative.",
            name=shown(name),
        )
        raise InputError(cause, source=series.source)
    if (lacking := (values > 0) & ~is_known).any():
        message = N_("{name} has no standard error above zero in {years}: the mean was used.")
        years = partial(year_list, series.years[lacking])
        cautions.append(Caution(message, name=shown(name), years=years))
    return np.where(is_known, errors / errors[is_known].mean(), 1.0)


def _is_cpue(series: Series, name: str) -> bool:
    ratio = per_unit(series.cpue, series.named(name))
    gaps = np.abs(ratio / unit_factor(ratio) - 1)
    return not (np.isnan(gaps).all() or (gaps > ROUNDING).any())


class Prepared(NamedTuple):
    model: Model
    names: tuple[str, ...]  # of `Model.series`
    priors: tuple[Prior, ...]
    zeros: dict[str, list[int]]
    cautions: list[Caution]


def prepare(series: Series, options: Options) -> Prepared:
    indices, cautions = usable_indices(series)
    totals: tuple[str, ...] = ("catch",)
    if options.effort_as == "data":
        require_one_effort(series)
        # Catch over effort would count the same numbers twice.
        indices = tuple(name for name in indices if not _is_cpue(series, name))
        totals = ("effort", "catch")
    names = (*indices, *totals)
    counts = [int(np.sum(series.named(name) > 0)) for name in names]
    require_observations(sum(counts[:-1]), 3 + max(len(names) - 1, 1), series)
    if counts[-1] < FEWEST_CATCHES:
        cause = _("This fit needs a catch above zero in {count} years.", count=FEWEST_CATCHES)
        raise InputError(cause, source=series.source)
    if options.effort_as == "data" and counts[-2] < 2:
        raise InputError(_("Effort is above zero in fewer than two years."), source=series.source)
    for option, is_idle in (
        ("standard_errors", not series.errors.keys() & names),
        ("index_timing", not indices),
    ):
        if is_idle and getattr(options, option):
            cautions.append(
                Caution(N_("{option} has no effect on these data."), option=flag(option))
            )

    timings = _timings(options.index_timing, indices) + [0.0] * len(totals)
    observed = [
        Observed.of(series.named(n), _factors(series, n, options.standard_errors, cautions), timing)
        for n, timing in zip(names, timings, strict=True)
    ]
    zeros = _zeros(series, names)
    for name, years in zeros.items():
        message = N_(
            "{name} is zero in {years}. The state-space fit takes a zero as unknown. If it is a"
            " true zero, write a small amount."
        )
        label = partial(fitted_name, name)
        cautions.append(Caution(message, name=label, years=partial(year_list, years)))
    priors, terms, fixed = assumptions(options, indices)
    effort = observed[-2] if options.effort_as == "data" else None
    model = Model(observed[-1], tuple(observed[: len(indices)]), terms, effort, fixed)
    if not model.free.size:
        raise InputError(_("Leave at least one parameter to estimate."), source=flag("fix"))
    return Prepared(model, names, priors, zeros, cautions)
