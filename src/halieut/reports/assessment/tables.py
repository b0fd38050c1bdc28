"""An assessment as rows, for the page, the terminal and the workbook alike."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from halieut.assessment.fit import QUANTITIES
from halieut.assessment.reading import ROLES
from halieut.assessment.result import Assessment
from halieut.assessment.series import fitted_name
from halieut.core.messages import N_, _, listed, number
from halieut.reports.assessment.marks import catch_title, effort_title
from halieut.reports.assessment.state_space import listings
from halieut.reports.findings import Listing

_TRUST = {"low": N_("low"), "moderate": N_("moderate"), "fair": N_("fair")}
_COMPARED = ("msy", "effort_msy", "b_over_bmsy", "f_over_fmsy")


def _quantity_label(assessment: Assessment, name: str) -> str:
    series, label = assessment._series, _(QUANTITIES[name])
    if name in ("msy", "bmsy", "k", "deterministic_msy"):
        return catch_title(series, label)
    if name in ("b_over_bmsy", "f_over_fmsy"):
        return _("{quantity}, year {year}", quantity=label, year=series.years[-1])
    return effort_title(series, label) if name == "effort_msy" else label


def _written(name: str, value: float | None) -> str:
    is_ratio = name.endswith(("_bmsy", "_fmsy", "depletion", "correlation"))
    return number(np.nan if value is None else value, decimals=2 if is_ratio else None)


def _range(name: str, ends: tuple[float, float] | None) -> str:
    if ends is None:
        return ""
    return _("{low} to {high}", low=_written(name, ends[0]), high=_written(name, ends[1]))


def estimates(assessment: Assessment) -> Listing:
    rows = [
        [
            _quantity_label(assessment, name),
            _written(name, value),
            _range(name, assessment.intervals.get(name)),
        ]
        for name, value in assessment.estimates.items()
        if value is not None
    ]
    if profile := assessment._fit.profile:
        rows.insert(1, [_("MSY, by likelihood profile"), "", _range("msy", profile.interval)])
    note = _(
        "MSY is the maximum sustainable yield: the largest catch that can be taken year after"
        " year. Amounts are in the units of the data."
    )
    return Listing(_("Estimates"), ["", _("Estimate"), _("95% interval")], rows, note)


def alternatives(assessment: Assessment) -> Listing:
    labels = [_(QUANTITIES[name]) for name in _COMPARED]
    rows = []
    for other in assessment.alternatives:
        msy, *values = (_written(name, other.estimates[name]) for name in _COMPARED)
        interval = _range("msy", other.intervals.get("msy"))
        rows.append([other.label, msy, interval, *values, _(_TRUST[other.trust])])
    headings = ["", labels[0], _("95% interval"), *labels[1:], _("Trust")]
    return Listing(_("Side by side"), headings, rows, " ".join(refusals(assessment)))


def refusals(assessment: Assessment) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for label, reason in assessment.refusals:
        by_reason.setdefault(reason, []).append(label)
    return [_("{place}: {cause}", place=listed(fits), cause=why) for why, fits in by_reason.items()]


def columns_read(assessment: Assessment) -> Listing:
    names: dict[tuple[str, str], list[str]] = {}
    for role, column, source in assessment.reading.columns:
        names.setdefault((source, role), []).append(column)
    rows = [[_(ROLES[role]), ", ".join(own), source] for (source, role), own in names.items()]
    headings = [_("Taken for"), _("Columns"), _("File")]
    return Listing(_("How the data were read"), headings, rows, text_columns=3)


def _annual_headings(assessment: Assessment) -> Iterator[tuple[str, str]]:
    series = assessment._series
    yield "year", _("Year")
    yield "catch", catch_title(series)
    yield "effort", effort_title(series)
    yield "smoothed_effort", effort_title(series, _("Smoothed effort"))
    for name, label in (
        ("biomass", catch_title(series, _("Biomass"))),
        ("b_over_bmsy", _("B/Bmsy")),
        ("f_over_fmsy", _("F/Fmsy")),
    ):
        yield name, label
        yield f"{name}_low", _("{quantity}, low end", quantity=label)
        yield f"{name}_high", _("{quantity}, high end", quantity=label)
    for name in assessment._fit.names:
        yield f"observed_{name}", _("{quantity}, observed", quantity=fitted_name(name))
        yield f"fitted_{name}", _("{quantity}, fitted", quantity=fitted_name(name))
        yield f"residual_{name}", _("{quantity}, residual", quantity=fitted_name(name))


def by_year(assessment: Assessment) -> Listing:
    """The annual table, less its intervals and residuals."""
    annual, headings = assessment.annual, dict(_annual_headings(assessment))
    kept = [
        name
        for name in annual.columns[1:]
        if name.startswith("observed_")
        or not (name.endswith(("_low", "_high")) or name.startswith(("residual_", "fitted_")))
    ]
    cells = [list(map(str, annual["year"]))]
    for name in kept:
        largest = float(annual[name].fillna(0).abs().max()) or 1.0
        decimals = max(2 - int(np.floor(np.log10(largest))), 0)
        cells.append([number(value, decimals=decimals) for value in annual[name]])
    rows = list(zip(*cells, strict=True))
    return Listing(_("Year by year"), [headings[name] for name in ("year", *kept)], rows)


def sheets(assessment: Assessment) -> dict[str, pd.DataFrame]:
    def with_ends(one: Assessment, name: str) -> tuple[float | None, ...]:
        return one.estimates[name], *one.intervals.get(name, (None, None))

    ends = [_("Estimate"), _("95% interval, low end"), _("95% interval, high end")]
    summary = [
        (_quantity_label(assessment, name), *with_ends(assessment, name))
        for name, value in assessment.estimates.items()
        if value is not None
    ]
    remarks = [
        (_("Method"), assessment.label),
        *assessment.findings.items(),
        *((_("Warning"), text) for text in assessment.warnings),
        *((_("Note"), text) for text in assessment.reading.notes),
    ]
    read = columns_read(assessment)
    book = {
        _("Summary"): pd.DataFrame(summary, columns=[_("Quantity"), *ends]),
        _("Findings"): pd.DataFrame(remarks, columns=[_("Topic"), _("Text")]),
        _("By year"): assessment.annual.rename(columns=dict(_annual_headings(assessment))),
        _("Columns"): pd.DataFrame(read.rows, columns=list(read.headings)),
    }
    if assessment.alternatives:
        rows = [
            (other.label, _quantity_label(other, name), *with_ends(other, name))
            for other in assessment.alternatives
            for name in _COMPARED
        ]
        book[_("Side by side")] = pd.DataFrame(rows, columns=[_("Method"), _("Quantity"), *ends])
    for listing in listings(assessment):
        book[listing.title] = pd.DataFrame(listing.rows, columns=list(listing.headings))
    return book
