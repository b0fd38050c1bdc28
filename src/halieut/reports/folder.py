"""The output folder."""

import os
from collections.abc import Sequence
from functools import singledispatch
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.progress import report_progress
from halieut.core.result import Result
from halieut.core.scenario import Scenario
from halieut.files.examples import SCENARIO_FILE
from halieut.files.folders import whole_folder
from halieut.files.netcdf import RESULT_FILE, write_netcdf
from halieut.files.scenario_writer import to_toml
from halieut.files.spreadsheets import write_csv, write_workbook
from halieut.reports import theme
from halieut.reports.charts import charts_of
from halieut.reports.comparison import comparison_page
from halieut.reports.tables import sheets, step_tables
from halieut.studies.ranking import Ranking

REPORT_FILE, WORKBOOK_FILE = "report.html", "results.xlsx"
# Left over from another kind of result, these would pass for part of the new one.
_OF_SOME_KINDS = (RESULT_FILE, "annual.csv", "assessment.json", "study.json")


@singledispatch
def write_files(result: object, folder: Path) -> list[theme.Chart]:
    """Fill a folder with a result's files, and return its charts.

    Each kind of result other than a run registers its own, in `reports/<kind>/files.py`.
    """
    raise TypeError(_("A {kind} is not a result that can be saved.", kind=type(result).__name__))


@write_files.register
def _write_runs(result: Result, folder: Path) -> list[theme.Chart]:
    ranking, charts = Ranking(result), charts_of(result)
    (folder / SCENARIO_FILE).write_text(to_toml(result.scenario), encoding="utf-8", newline="\n")
    write_csv(result.annual, folder / "annual.csv")
    write_netcdf(result, folder / RESULT_FILE)
    write_workbook(sheets(ranking), folder / WORKBOOK_FILE)
    (folder / REPORT_FILE).write_text(comparison_page(ranking, charts), encoding="utf-8")
    return charts


def save(
    result: object,
    folder: str | os.PathLike[str],
    *,
    force: bool = False,
    figures: str | Sequence[str] = (),
    steps: bool = False,
) -> Path:
    """Write a result's folder, whole or not at all.

    `figures` names formats (png, svg, pdf) in which to write each chart too. `steps` adds CSV
    files of the outputs recorded by step. `force` replaces earlier results, and no other file.
    """
    if not isinstance(result, Result):
        for package in iter_modules([str(Path(__file__).parent)], f"{__package__}."):
            if package.ispkg:
                import_module(f"{package.name}.files")
    path = Path(folder)
    outdated = [file.name for file in path.glob("steps*.csv") if _is_step_table(file)]
    if (path / REPORT_FILE).is_file():
        outdated += _OF_SOME_KINDS
    formats = theme.figure_formats(figures)
    report_progress(_("Writing the report"))
    with whole_folder(path, force=force, outdated=outdated) as fresh:
        if steps:
            if not isinstance(result, Result):
                raise TypeError(_("Only runs have steps to write."))
            for name, table in step_tables(result):
                write_csv(table, fresh / name)
        charts = write_files(result, fresh)
        if formats:
            theme.export(charts, fresh / "figures", formats, _subject(result))
        outdated += [f"figures/{chart.name}.{kind}" for chart in charts for kind in theme.FORMATS]
    report_progress(_("Writing the report"), 1, 1)
    return path


def _subject(result: object) -> str:
    try:
        scenario = getattr(result, "scenario", None)
    except InputError:  # an assessment that gives no stock
        return ""
    return scenario.title if isinstance(scenario, Scenario) else ""


def _is_step_table(file: Path) -> bool:
    if not file.is_file() or not (file.stem == "steps" or file.stem.startswith("steps-by-")):
        return False
    with file.open("rb") as content:
        return content.readline(200).startswith(b"variant,replicate,year,step,")
