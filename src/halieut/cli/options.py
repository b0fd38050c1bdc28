"""The options that commands share, so that they are spelt and described alike."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from halieut.core.messages import Language, _

ScenarioName = Annotated[
    str,
    Parameter(
        help=_("An example's name, a TOML file or a workbook. Add :VARIANT for one variant.")
    ),
]
Set = Annotated[
    list[str] | None,
    Parameter(
        name="--set",
        metavar="NAME=VALUE",
        json_list=False,
        help=_("Give a parameter another value. May be repeated."),
    ),
]
Years = Annotated[int | None, Parameter(metavar="N", help=_("How many years are simulated."))]
Seed = Annotated[
    int | None, Parameter(metavar="N", help=_("The same seed gives the same random draws."))
]
Replicates = Annotated[
    int | None, Parameter(metavar="N", help=_("How many runs to make, each with its own luck."))
]
Out = Annotated[
    Path | None,
    Parameter(metavar="DIR", help=_("The folder to write. Default: a new one in halieut-results.")),
]
Figures = Annotated[
    list[str] | None,
    Parameter(
        metavar="FORMAT",
        json_list=False,
        help=_("Also write each chart as png, svg or pdf. May be repeated."),
    ),
]
Force = Annotated[bool, Parameter(help=_("Overwrite what is already there."))]
Workers = Annotated[
    int | None, Parameter(metavar="N", help=_("How many threads to use. Default: one a core."))
]
Json = Annotated[bool, Parameter(help=_("Print JSON, and nothing else."))]
Quiet = Annotated[bool, Parameter(help=_("Show no progress and no summary. Warnings still show."))]
Lang = Annotated[Language | None, Parameter(help=_("The language of messages and reports."))]
Scheduler = Annotated[
    str | None,
    Parameter(metavar="ADDRESS", help=_("Run on the Dask cluster whose scheduler is here.")),
]
Uncertain = Annotated[
    list[str] | None,
    Parameter(
        metavar="NAME=LAW",
        json_list=False,
        help=_("Draw a value anew for each replicate, as NAME=normal(MEAN,SD). May be repeated."),
    ),
]


@Parameter(name="*")
@dataclass(kw_only=True)
class ScenarioOptions:
    """Those of every command that runs a scenario and writes a folder."""

    set: Set = None
    years: Years = None
    seed: Seed = None
    replicates: Replicates = None
    uncertain: Uncertain = None
    out: Out = None
    figures: Figures = None
    force: Force = False
    workers: Workers = None
    scheduler: Scheduler = None
    json: Json = False
    quiet: Quiet = False
    lang: Lang = None
