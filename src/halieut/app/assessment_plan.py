"""An assessment as it is filled in on its page, and the words for its options."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, get_args

import halieut
from halieut.assessment import options
from halieut.assessment.methods import METHODS
from halieut.assessment.reading import ROLES, Layout, Reading, read_series
from halieut.assessment.result import Assessment
from halieut.assessment.series import Series
from halieut.core.messages import N_, _
from halieut.files.tables import Upload

# The label and the choices of each option. One that is not listed gets a plain box.
OPTIONS: dict[str, tuple[str, tuple[str, ...]]] = {
    "method": (N_("Method"), tuple(METHODS)),
    "model": (N_("Model"), tuple(options.MODELS)),
    "shape": (N_("Fixed shape, for Pella-Tomlinson"), ()),
    "conditioned_on": (N_("What drives the stock"), get_args(options.Conditioning)),
    "initial_biomass_ratio": (N_("First biomass over K"), ()),
    "smoothing": (N_("Smoothing of effort"), get_args(options.Smoothing)),
    "exploited_years": (N_("Years that a fish stays exploited"), ()),
    "averaged_years": (N_("Years in Gulland's mean"), ()),
    "earlier_effort": (N_("Effort before the first year"), get_args(options.EarlierEffort)),
    "index_timing": (N_("Time of the indices in the year, 0 to 1"), ()),
    "standard_errors": (N_("What standard errors hold"), get_args(options.StandardErrors)),
    "effort_as": (N_("How effort is fitted"), get_args(options.EffortUse)),
    "prior": (N_("Priors, as r=0.4:0.5; shape=none"), ()),
    "fix": (N_("Fixed values, as catch_sd=0.05"), ()),
    "starts": (N_("Number of starting points"), ()),
    "forecast_years": (N_("Years to forecast"), ()),
    "advice_percentile": (N_("Percentile of the catch advised"), ()),
    "bootstraps": (N_("Refits for the intervals"), ()),
    "decimal": (N_("Decimal mark"), ("point", "comma")),
    "repeated_years": (N_("Rows of the same year"), get_args(options.RepeatedYears)),
    "sheet": (N_("Sheets"), ()),
    **{role: (label, ()) for role, label in ROLES.items()},
}
_WORDS = {
    "dynamic": N_("Dynamic"),
    "equilibrium": N_("Equilibrium"),
    "state-space": N_("State-space"),
    "catch": N_("Catch"),
    "effort": N_("Effort"),
    "estimated": N_("Estimated"),
    "none": N_("No smoothing"),
    "relative": N_("Relative errors"),
    "absolute": N_("Absolute errors"),
    "ignored": N_("Ignore them"),
    "cpue": N_("As catch over effort"),
    "data": N_("As data, with its own error"),
    "zero": N_("Zero"),
    "unknown": N_("Unknown"),
    "point": N_("Point"),
    "comma": N_("Comma"),
    "sum": N_("Add them up"),
    "first": N_("Keep the first"),
    "last": N_("Keep the last"),
}


def worded(choices: Iterable[str]) -> dict[str, str]:
    return {name: _(_WORDS[name]) if name in _WORDS else name.title() for name in choices}


def in_page_words(text: str) -> str:
    """Messages name the options of the command line. Here, they must name the page's fields."""

    def field_name(found: re.Match[str]) -> str:
        if (name := found[1].replace("-", "_")) not in OPTIONS:
            return found[0]
        label, value = _(OPTIONS[name][0]), found[2] and found[2].strip()
        if value in (*OPTIONS[name][1], "estimated"):
            return _(
                "“{name}”", name=_("{place}: {cause}", place=label, cause=worded([value])[value])
            )
        return _("“{name}”", name=label) + (found[2] or "")

    return re.sub(r"--([a-z][a-z-]*)( [a-z][a-z-]*)?", field_name, text)


@dataclass
class AssessmentPlan:
    files: dict[str, bytes] = field(default_factory=dict)
    layout: dict[str, Any] = field(default_factory=dict)  # how to read them
    method: str = "dynamic"
    options: dict[str, Any] = field(default_factory=dict)  # of every method that was looked at
    fit: Assessment | None = None

    @property
    def finer_options(self) -> tuple[str, ...]:
        return (*METHODS[self.method].options, "shape", "bootstraps")

    @property
    def _uploads(self) -> list[Upload]:
        return [Upload(name, content) for name, content in self.files.items()]

    def read(self) -> tuple[Series, Reading, list[str]]:
        series, reading, cautions = read_series(self._uploads, Layout(**self.layout))
        return series, reading, [in_page_words(str(text)) for text in (*reading.notes, *cautions)]

    def assess(self) -> Assessment:
        own = ("model", "side_by_side", *self.finer_options)
        given = {name: value for name, value in self.options.items() if name in own}
        given["method"] = self.method
        return halieut.assess(*self._uploads, **given, **self.layout)
