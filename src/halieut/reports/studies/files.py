"""The folder of a study."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from halieut.files.json_text import to_json
from halieut.files.scenario_writer import to_toml
from halieut.files.spreadsheets import write_csv, write_workbook
from halieut.reports.folder import REPORT_FILE, WORKBOOK_FILE, write_files
from halieut.reports.page import render
from halieut.reports.studies.across_models import models_digest
from halieut.reports.studies.calibration import calibration_digest
from halieut.reports.studies.digest import Digest
from halieut.reports.studies.optimisation import optimum_digest
from halieut.reports.studies.sensitivity import sensitivity_digest
from halieut.reports.studies.sweeps import sweep_digest
from halieut.reports.studies.targets import target_digest
from halieut.reports.theme import Chart, drawing_quickly
from halieut.studies.across_models import ModelComparison
from halieut.studies.calibration.fitting import Calibration
from halieut.studies.experiments.optimisation import Optimum
from halieut.studies.experiments.sensitivity import Sensitivity
from halieut.studies.experiments.sweeps import Sweep
from halieut.studies.experiments.targets import TargetSearch

_LONGEST_SHEET = 50_000  # a longer table is slow to write and to open, and is in its CSV file
_DIGESTS: dict[type, Callable[[Any], Digest]] = {
    Sweep: sweep_digest,
    Sensitivity: sensitivity_digest,
    Optimum: optimum_digest,
    TargetSearch: target_digest,
    Calibration: calibration_digest,
    ModelComparison: models_digest,
}


def digest_of(study: object) -> Digest:
    return _DIGESTS[type(study)](study)


def charts_in(digest: Digest) -> list[Chart]:
    with drawing_quickly():
        return digest.draw()


def _write_study(study: object, folder: Path) -> list[Chart]:
    digest = digest_of(study)
    charts = charts_in(digest)
    for name, table in digest.tables.items():
        write_csv(table, folder / f"{name}.csv")
    sheets = {name: table for name, table in digest.tables.items() if len(table) <= _LONGEST_SHEET}
    write_workbook(sheets, folder / WORKBOOK_FILE)
    (folder / "study.json").write_text(to_json(digest.answer), encoding="utf-8")
    for name, scenario in digest.scenario_files.items():
        (folder / f"{name}.toml").write_text(to_toml(scenario), encoding="utf-8", newline="\n")
    page = render("studies/study.html", digest.title, charts, digest=digest)
    (folder / REPORT_FILE).write_text(page, encoding="utf-8")
    if isinstance(study, ModelComparison):
        for index, (name, result) in enumerate(study.results.items(), 1):
            own = folder / re.sub(r"[^\w-]", "-", f"{index}-{name}")
            own.mkdir()
            write_files(result, own)
    return charts


for _kind in _DIGESTS:
    write_files.register(_kind, _write_study)
