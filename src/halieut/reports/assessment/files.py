"""The folder of an assessment."""

import json
import shlex
from pathlib import Path

from halieut.assessment.methods import METHODS
from halieut.assessment.options import flag
from halieut.assessment.result import Assessment
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.files.examples import SCENARIO_FILE
from halieut.files.scenario_writer import to_toml
from halieut.files.spreadsheets import write_csv, write_workbook
from halieut.models.surplus.model import MODEL
from halieut.reports.assessment import state_space, tables
from halieut.reports.assessment.charts import chart_sections
from halieut.reports.folder import REPORT_FILE, WORKBOOK_FILE, write_files
from halieut.reports.page import render
from halieut.reports.theme import Chart


def no_scenario_because(assessment: Assessment) -> str:
    """Why the fitted stock cannot be projected; empty if it can."""
    try:
        assessment.scenario  # noqa: B018
    except InputError as error:
        return str(error)
    return ""


def _page(assessment: Assessment, sections: dict[str, list[Chart]]) -> str:
    chosen = {"method": assessment.method, "model": assessment.model}
    options = chosen | assessment._outline()["options"]
    return render(
        "assessment/assessment.html",
        _("Stock assessment"),
        [chart for charts in sections.values() for chart in charts],
        assessment=assessment,
        sections=sections,
        tables=tables,
        state_space=state_space,
        series=assessment._series,
        description=_(METHODS[assessment.method].description),
        options=" ".join(
            f"{flag(name)} {shlex.quote(str(value))}" for name, value in options.items()
        ),
        obstacle=no_scenario_because(assessment),
        references=(*METHODS[assessment.method].references, *MODEL.references),
    )


@write_files.register
def _write_assessment(assessment: Assessment, folder: Path) -> list[Chart]:
    sections = chart_sections(assessment)
    # With no stock the file is still written, so that --force cannot leave an earlier fit's.
    obstacle = no_scenario_because(assessment)
    texts = {
        SCENARIO_FILE: f"# {obstacle}\n" if obstacle else to_toml(assessment.scenario),
        "assessment.json": json.dumps(assessment.to_dict(), indent=2, ensure_ascii=False) + "\n",
        REPORT_FILE: _page(assessment, sections),
    }
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    write_csv(assessment.annual, folder / "annual.csv")
    write_workbook(tables.sheets(assessment), folder / WORKBOOK_FILE)
    return [chart for charts in sections.values() for chart in charts]
