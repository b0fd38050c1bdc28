"""The arguments of `assess`."""

from dataclasses import dataclass
from typing import Annotated, Literal

from cyclopts import Parameter

from halieut.cli import options as o
from halieut.core.messages import N_, _

_FIT, _FILES = _("The fit"), _("Reading the files")


def _columns(help: str) -> Parameter:
    return Parameter(metavar="NAME", json_list=False, group=_FILES, help=help)


@Parameter(name="*")
@dataclass(kw_only=True)
class Choices:
    """The arguments of `halieut.assess`. None leaves one to its default."""

    method: Annotated[
        Literal["equilibrium", "dynamic"] | None,
        Parameter(group=_FIT, help=_("How to fit. Default: dynamic.")),
    ] = None
    model: Annotated[
        Literal["schaefer", "fox", "pella-tomlinson"] | None,
        Parameter(group=_FIT, help=_("The production curve. Default: schaefer.")),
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
    initial_depletion: Annotated[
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
