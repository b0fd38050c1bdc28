"""The commands' arguments. Each imports what it needs only when it runs."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

import halieut
from halieut.cli import options as o
from halieut.core.messages import N_, _


def _repeated(metavar: str, text: str, name: str | None = None) -> Parameter:
    return Parameter(
        name=name, metavar=metavar, json_list=False, help=f"{text} {_('May be repeated.')}"
    )


Vary = Annotated[
    list[str],
    _repeated(
        "NAME=VALUES",
        _(
            "A parameter or a policy's key, with LOW..HIGH, A,B,C or a distribution. NAME*= gives"
            " factors, and NAME@YEAR= values from that year on."
        ),
    ),
]
Outcomes = Annotated[
    list[str] | None,
    _repeated("OUTCOME", _("What to measure, as profit, catch@10 or min:biomass@5..10.")),
]


def sweep(
    scenario: o.ScenarioName,
    /,
    *,
    vary: Vary,
    outcome: Outcomes = None,
    samples: Annotated[
        int | None,
        Parameter(
            metavar="N", help=_("Draw a Latin hypercube of this many points, in place of a grid.")
        ),
    ] = None,
    options: o.ScenarioOptions | None = None,
) -> None:
    from halieut.cli.studies.conducting import conduct

    conduct(halieut.sweep, scenario, options, vary=vary, outcomes=outcome or (), samples=samples)


def sensitivity(
    scenario: o.ScenarioName,
    /,
    *,
    vary: Vary,
    outcome: Outcomes = None,
    method: Annotated[
        Literal["sobol", "morris"],
        Parameter(
            help=_("Sobol's shares of variance (the default), or Morris's quicker screening.")
        ),
    ] = "sobol",
    samples: Annotated[
        int | None,
        Parameter(
            metavar="N",
            help=_("The size of the base sample. Default: 512 for Sobol, 30 for Morris."),
        ),
    ] = None,
    options: o.ScenarioOptions | None = None,
) -> None:
    from halieut.cli.studies.conducting import conduct

    conduct(
        halieut.sensitivity,
        scenario,
        options,
        vary=vary,
        outcomes=outcome or (),
        method=method,
        samples=samples,
    )


def optimize(
    scenario: o.ScenarioName,
    /,
    *,
    vary: Vary,
    maximize: Annotated[
        list[str] | None,
        _repeated("OUTCOME", _("An outcome to make large. Several aims give a trade-off.")),
    ] = None,
    minimize: Annotated[
        list[str] | None, _repeated("OUTCOME", _("An outcome to make small."))
    ] = None,
    subject_to: Annotated[
        list[str] | None, _repeated("LIMIT", _('A constraint, in quotes: "min:biomass>=300".'))
    ] = None,
    target: Annotated[
        str | None,
        Parameter(
            metavar="OUTCOME=VALUE",
            help=_("Find the value of one control that gives this, instead."),
        ),
    ] = None,
    samples: Annotated[
        int | None, Parameter(metavar="N", help=_("How many points may be tried."))
    ] = None,
    options: o.ScenarioOptions | None = None,
) -> None:
    from halieut.cli.studies.conducting import conduct

    aims = {"maximize": maximize or (), "minimize": minimize or (), "subject_to": subject_to or ()}
    conduct(halieut.optimize, scenario, options, vary=vary, target=target, samples=samples, **aims)


def calibrate(
    scenario: o.ScenarioName,
    observations: Annotated[
        Path, Parameter(help=_("A table of observed outputs, by year or by step."))
    ],
    /,
    *,
    free: Annotated[
        list[str],
        _repeated(
            "NAME",
            _(
                "A parameter to fit: NAME, NAME=LOW..HIGH, or either with ~SD for a prior. NAME*"
                " fits one factor."
            ),
        ),
    ],
    fixed: Annotated[
        list[str] | None,
        _repeated("NAME", _("A parameter to leave as it is, among those that --free names.")),
    ] = None,
    prior: Annotated[
        float | None,
        Parameter(
            metavar="SD", help=_("A prior around every starting value; 0.5 is a fair choice.")
        ),
    ] = None,
    hold_out_from: Annotated[
        int | None,
        Parameter(
            metavar="YEAR",
            help=_("Keep this year and later ones out of the fit, to test its forecast."),
        ),
    ] = None,
    starts: Annotated[
        int, Parameter(metavar="N", help=_("How many starting points. Default: 5."))
    ] = 5,
    passes: Annotated[
        int,
        Parameter(
            metavar="N",
            help=_("2 (the default) fits again with weights from the first fit; 1 does not."),
        ),
    ] = 2,
    method: Annotated[
        Literal["least-squares", "simplex"] | None,
        Parameter(help=_("Default: simplex for models with agents.")),
    ] = None,
    sheet: Annotated[
        str | None, Parameter(metavar="NAME", help=_("The sheet that holds the observations."))
    ] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None,
        Parameter(help=_("The decimal mark, where the table leaves a doubt.")),
    ] = None,
    options: o.ScenarioOptions | None = None,
) -> None:
    from halieut.cli.studies.conducting import conduct

    conduct(
        halieut.calibrate,
        scenario,
        options,
        observations=observations,
        free=free,
        fixed=fixed or (),
        prior=prior,
        hold_out_from=hold_out_from,
        starts=starts,
        passes=passes,
        method=method,
        sheet=sheet,
        decimal=decimal,
    )


COMMANDS = {
    sweep: N_("See how outcomes respond to some values, over a grid or a sample."),
    sensitivity: N_("Rank some values by how much they matter to an outcome."),
    optimize: N_("Find the best values, a trade-off, or what reaches a target."),
    calibrate: N_("Fit a scenario's parameters to observations."),
}
