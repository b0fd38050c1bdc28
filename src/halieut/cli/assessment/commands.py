"""The arguments of `assess`."""

from dataclasses import dataclass
from typing import Annotated, Literal

from cyclopts import Parameter

from halieut.cli import options as o
from halieut.core.messages import N_, _

_FIT, _FILES = _("The fit"), _("Reading the files")
_STATE_SPACE = _("The state-space fit")


def _columns(help: str) -> Parameter:
    return Parameter(metavar="NAME", json_list=False, group=_FILES, help=help)


def _state_space(help: str, metavar: str | None = None) -> Parameter:
    return Parameter(metavar=metavar, json_list=False, group=_STATE_SPACE, help=help)


@Parameter(name="*")
@dataclass(kw_only=True)
class Choices:
    """The arguments of `halieut.assess`. None leaves one to its default."""

    method: Annotated[
        Literal["equilibrium", "dynamic", "state-space"] | None,
        Parameter(group=_FIT, help=_("How to fit. Default: dynamic.")),
    ] = None
    model: Annotated[
        Literal["schaefer", "fox", "pella-tomlinson"] | None,
        Parameter(
            group=_FIT,
            help=_("The production curve. Default: schaefer, but pella-tomlinson for state-space."),
        ),
    ] = None
    side_by_side: Annotated[
        bool,
        Parameter(alias="--all", group=_FIT, help=_("Also fit every other method and model.")),
    ] = False
    shape: Annotated[
        float | None,
        Parameter(metavar="M", group=_FIT, help=_("Fix the shape of Pella-Tomlinson's curve.")),
    ] = None
    conditioned_on: Annotated[
        Literal["catch", "effort"] | None,
        Parameter(group=_FIT, help=_("What drives the stock in a dynamic fit. Default: catch.")),
    ] = None
    initial_biomass_ratio: Annotated[
        str | None,
        Parameter(
            metavar="SHARE",
            group=_FIT,
            help=_('The first biomass over K in a dynamic fit, or "estimated". Default: 1.'),
        ),
    ] = None
    smoothing: Annotated[
        Literal["none", "gulland", "fox"] | None,
        Parameter(group=_FIT, help=_("How an equilibrium fit averages effort. Default: none.")),
    ] = None
    exploited_years: Annotated[
        int | None,
        Parameter(metavar="N", group=_FIT, help=_("For how many years a fish stays exploited.")),
    ] = None
    averaged_years: Annotated[
        int | None,
        Parameter(
            metavar="N",
            group=_FIT,
            help=_("The years in Gulland's mean. Default: half of those exploited."),
        ),
    ] = None
    earlier_effort: Annotated[
        Literal["zero", "unknown"] | None,
        Parameter(group=_FIT, help=_("The effort before the first year. Default: unknown.")),
    ] = None
    bootstraps: Annotated[
        int | None,
        Parameter(
            metavar="N", group=_FIT, help=_("How many refits give the intervals. Default: 1000.")
        ),
    ] = None
    seed: o.Seed = None
    index_timing: Annotated[
        list[str] | None,
        _state_space(
            _(
                "When in the year the indices are taken, from 0 to 1: 0.5 suits a year's CPUE."
                " Write NAME=0.5 for one index. Default: 0."
            ),
            "SHARE",
        ),
    ] = None
    standard_errors: Annotated[
        Literal["relative", "absolute", "ignored"] | None,
        _state_space(_("What columns of standard errors hold. Default: relative, like a CV.")),
    ] = None
    effort_as: Annotated[
        Literal["cpue", "data"] | None,
        _state_space(_("Fit catch over effort, or effort itself with its error. Default: cpue.")),
    ] = None
    prior: Annotated[
        list[str] | None,
        _state_space(
            _(
                "A median and the standard deviation of its logarithm, such as r=0.4:0.5, or"
                " shape=none to switch a prior off. May be repeated."
            ),
            "NAME=MEDIAN:SD",
        ),
    ] = None
    fix: Annotated[
        list[str] | None,
        _state_space(_("Hold a parameter, such as catch_sd=0.05. May be repeated."), "NAME=VALUE"),
    ] = None
    starts: Annotated[
        int | None, _state_space(_("How many starts the search has. Default: 8."), "N")
    ] = None
    forecast_years: Annotated[
        int | None, _state_space(_("How many years to forecast. Default: 3."), "N")
    ] = None
    advice_percentile: Annotated[
        float | None,
        _state_space(_("The percentile of the predicted catch to advise. Default: 35."), "P"),
    ] = None
    year: Annotated[str | None, _columns(_("The column of years."))] = None
    catch: Annotated[
        list[str] | None, _columns(_("The column of catches. Repeat it to add up several."))
    ] = None
    effort: Annotated[
        list[str] | None, _columns(_("The column of effort. Repeat it to add up several."))
    ] = None
    index: Annotated[
        list[str] | None,
        _columns(_("A column of CPUE or of another index of abundance. May be repeated.")),
        Parameter(alias="--cpue"),
    ] = None
    sheet: Annotated[list[str] | None, _columns(_("A sheet to read. May be repeated."))] = None
    decimal: Annotated[
        Literal["point", "comma"] | None,
        Parameter(group=_FILES, help=_("The decimal mark, where a number leaves a doubt.")),
    ] = None
    repeated_years: Annotated[
        Literal["sum", "first", "last"] | None,
        Parameter(group=_FILES, help=_("What to do with a year that has several rows.")),
    ] = None


def assess(
    *data: Annotated[
        str,
        Parameter(
            help=_(
                "Files of yearly catch, effort or CPUE: CSV, text, Excel or LibreOffice. To try"
                " it out: textbook-exercise or atlantic-yellowfin."
            )
        ),
    ],
    choices: Choices | None = None,
    out: o.Out = None,
    figures: o.Figures = None,
    force: o.Force = False,
    json: o.Json = False,
    quiet: o.Quiet = False,
    lang: o.Lang = None,
) -> None:
    from halieut.cli.assessment.assessing import assess_and_save

    given = {name: v for name, v in vars(choices or Choices()).items() if v is not None}
    assess_and_save(data, given, out, figures or [], force=force, json=json, quiet=quiet)


COMMANDS = {assess: N_("Assess a stock from its catch and effort, and write a report.")}
