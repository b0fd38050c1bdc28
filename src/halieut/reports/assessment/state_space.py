"""The tables that only a state-space fit has."""

from collections.abc import Iterator

from halieut.assessment.result import Assessment
from halieut.assessment.series import fitted_name, year_list
from halieut.assessment.state_space.details import (
    CHECKS,
    POLICIES,
    Details,
    Estimate,
    parameter_label,
)
from halieut.core.messages import N_, _, number
from halieut.reports.assessment.marks import catch_title
from halieut.reports.findings import Listing

_OUTCOMES = {True: N_("passed"), False: N_("FAILED"), None: N_("not made")}
_ORIGINS = {
    "default": N_("default"),
    "given": N_("given"),
    "off": N_("switched off"),
    "fixed": N_("fixed"),
}


def _with_interval(estimate: Estimate, decimals: int | None = None) -> str:
    value, low, high = (number(one, decimals=decimals) for one in estimate)
    if estimate.low == estimate.high:
        return value
    return f"{value} ({_('{low} to {high}', low=low, high=high)})"


def _checklist(details: Details) -> Listing:
    rows = [
        [_(CHECKS[name]), _(_OUTCOMES[passed]), f"{finding} {remedy or ''}".strip()]
        for name, passed, finding, remedy in details.checks
    ]
    headings = [_("Check"), _("Outcome"), _("What was found, and what to try")]
    return Listing(_("Checklist"), headings, rows, text_columns=3)


def _forecast(details: Details, catch: str) -> Listing:
    rows = [
        [
            _(POLICIES[row.policy]),
            str(row.year),
            _with_interval(row.catch),
            _with_interval(row.b_over_bmsy, 2),
            _with_interval(row.f_over_fmsy, 2),
        ]
        for row in details.forecast
    ]
    headings = [_("Fishing"), _("Year"), catch, _("B/Bmsy at the year's end"), _("F/Fmsy")]
    note = _(
        "Medians, with 95% intervals. The advice rule fishes at Fmsy, less under 50% of Bmsy and"
        " not at all under 30%. It is set once, from the biomass at the start of the forecast."
    )
    return Listing(_("Forecast"), headings, rows, note, in_terminal=False)


def _priors(details: Details) -> Listing:
    rows = [
        [
            parameter_label(name, index),
            f"{name}.{index}" if index else name,
            _(_ORIGINS[origin]),
            number(median),
            number(sd, 2) if sd else "",
        ]
        for name, index, median, sd, origin in details.priors
    ]
    headings = [_("Parameter"), _("Name"), _("Origin"), _("Median"), _("SD of the logarithm")]
    note = _("A standard deviation of 2 is vague, and one of 10 only steadies the search.")
    return Listing(_("Priors"), headings, rows, note, text_columns=3)


def _indices(details: Details) -> Listing:
    rows = [
        [
            fitted_name(index.name),
            _("by standard error") if index.is_weighted else _("equal"),
            number(index.timing, decimals=2),
            _with_interval(index.q),
            _with_interval(index.sd),
        ]
        for index in details.indices
    ]
    headings = [
        _("Index"),
        _("Weights of the years"),
        _("Timing"),
        _("Catchability"),
        _("Error in the index"),
    ]
    note = _(
        "A timing of 0 is the start of the year, and 0.5 its middle. An index with a smaller"
        " error weighs more in the fit."
    )
    return Listing(_("Indices"), headings, rows, note, text_columns=2, in_terminal=False)


def _zeros(details: Details) -> Listing:
    rows = [[fitted_name(name), year_list(years)] for name, years in details.zeros.items()]
    headings = [_("Series"), _("Years")]
    return Listing(_("Zeros taken as missing"), headings, rows, text_columns=2, in_terminal=False)


def _optima(details: Details) -> Listing:
    rows = [
        [str(starts), number(loss, decimals=3), *map(number, values)]
        for starts, loss, *values in (details.optima if len(details.optima) > 1 else ())
    ]
    headings = [_("Starts"), _("Negative log-likelihood"), _("MSY"), _("B/Bmsy"), _("F/Fmsy")]
    note = _("The first is the best, and is the one reported.")
    return Listing(_("Optima"), headings, rows, note, text_columns=0, in_terminal=False)


def listings(assessment: Assessment) -> Iterator[Listing]:
    """The checklist, optima, forecast, indices, priors and zeros. None for another method."""
    if details := assessment._fit.details:
        every = (
            _checklist(details),
            _optima(details),
            _forecast(details, catch_title(assessment._series)),
            _indices(details),
            _priors(details),
            _zeros(details),
        )
        yield from (listing for listing in every if listing.rows)
