"""What an assessment says, in plain words."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from halieut.assessment.fit import Fit
from halieut.assessment.series import Caution, Series
from halieut.assessment.state_space.details import Advice
from halieut.core.messages import N_, _, number, percent

Trust = Literal["low", "moderate", "fair"]

_TRUST = {
    "low": N_("Low. Do not base advice on this fit alone: read the warnings."),
    "moderate": N_("Moderate. Read the warnings, and compare with the other methods."),
    "fair": N_(
        "Fair. No check failed, but the result holds only if the catches are complete and the"
        " index follows abundance."
    ),
}
_TOSS_UP = 0.11  # of a 95% interval's width: either answer then has over one chance in three
# What is said at or below 1, above 1, and when the interval has 1 in it.
_STATUS = {
    "b_over_bmsy": (
        N_("Is the stock overfished?"),
        (N_("Yes."), N_("No."), N_("Probably."), N_("Probably not.")),
        N_("In year {year} its biomass was {ratio} times that which gives MSY{interval}."),
    ),
    "f_over_fmsy": (
        N_("Is fishing too heavy?"),
        (N_("No."), N_("Yes."), N_("Probably not."), N_("Probably.")),
        N_("In year {year} fishing mortality was {ratio} times that which gives MSY{interval}."),
    ),
}


def trust(fit: Fit, cautions: Sequence[Caution]) -> Trust:
    if not fit.converged or any(caution.grave for caution in cautions):
        return "low"
    return "moderate" if cautions or not fit.intervals else "fair"


def amount(value: float, unit: str) -> str:
    return f"{number(value)}\N{NO-BREAK SPACE}{unit}" if unit else number(value)


def _interval(fit: Fit, name: str, decimals: int | None = None) -> str:
    if name not in fit.intervals:
        return ""
    low, high = (number(end, decimals=decimals) for end in fit.intervals[name])
    return " " + _("(95% interval: {low} to {high})", low=low, high=high)


def _status(fit: Fit, name: str, year: int, level: Trust) -> tuple[str, str]:
    question, answers, sentence = _STATUS[name]
    if np.isnan(ratio := fit.values.get(name, np.nan)):
        return _(question), _("This fit cannot tell.")
    low, high = fit.intervals.get(name, (0, np.inf))
    answer = _(answers[(ratio > 1) + 2 * (low < 1 < high)])
    if 0 < low < 1 < high < np.inf and abs(np.log(ratio)) < _TOSS_UP * np.log(high / low):
        answer = _("It is too close to call.")
    if level == "low":
        is_bad = (ratio > 1) == (name == "f_over_fmsy")
        answer = (
            _("It seems so, but the fit is weak.")
            if is_bad
            else _("It seems not, but the fit is weak.")
        )
    values = {"ratio": number(ratio, decimals=2), "interval": _interval(fit, name, 2)}
    return _(question), f"{answer} {_(sentence, year=year, **values)}"


def _advice(advice: Advice | None, unit: str, level: Trust) -> str:
    if advice is None:
        return _("There is no advice, since the fit did not converge.")
    answer = _("Zero: the stock is under 30% of Bmsy, where the advice rule closes the fishery.")
    if advice.f_over_fmsy:
        answer = _(
            "{catch}. The advice rule sets F/Fmsy to {ratio}, and the catch that this gives has a"
            " {chance} chance of being lower.",
            catch=amount(advice.catch, unit),
            ratio=number(advice.f_over_fmsy, decimals=2),
            chance=percent(advice.percentile / 100),
        )
    return (
        f"{answer} {_('The fit is too weak to act on this alone.')}" if level == "low" else answer
    )


def sentences(series: Series, fit: Fit, level: Trust) -> Iterator[tuple[str, str]]:
    """Questions and their answers."""
    year = int(series.years[-1])
    yield from (_status(fit, name, year, level) for name in _STATUS)
    answer = _("This fit cannot tell.")
    if (msy := fit.values.get("msy")) is not None:
        last = series.last_catch
        answer = _(
            "At most {msy} a year{interval}, with an effort of {effort}. The catch of year {year}"
            " was"
            " {share} of that.",
            msy=amount(msy, series.catch_unit),
            interval=_interval(fit, "msy"),
            effort=amount(fit.values["effort_msy"], series.effort_unit),
            year=series.years[last],
            share=percent(series.catch[last] / msy),
        )
        if fit.values.get("b_over_bmsy", 1) < 1:
            answer += " " + _("Until the stock has recovered, it sustains less.")
    yield _("What catch can it sustain?"), answer
    if fit.details:
        question = _("What catch is advised for {year}?", year=year + 1)
        yield question, _advice(fit.details.advice, series.catch_unit, level)
    yield _("How far can this be trusted?"), _(_TRUST[level])
