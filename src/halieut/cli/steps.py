"""The steps that many commands take: apply the options to a scenario, and choose a folder."""

import re
from pathlib import Path
from typing import Any

from halieut.core.errors import InputError, Origin
from halieut.core.scenario import Scenario, edited
from halieut.files.folders import default_folder, require_free
from halieut.files.scenario_reader import read_assignments


def with_options(scenario: Scenario, assignments: list[str] | None, **settings: Any) -> Scenario:
    """Apply --set, and those of --years, --seed and the like that were given."""
    for key, value in settings.items():
        if value is not None:
            try:
                scenario = edited(scenario, {key: value}, Origin())
            except InputError as error:
                raise InputError(error.cause, source=f"--{key}") from None
    if assignments:
        values, origin = read_assignments(assignments, scenario)
        scenario = edited(scenario, {"parameters": values}, origin)
    return scenario


def output_folder(out: Path | None, name: str, *, force: bool) -> Path:
    """The folder to write, checked before the work and not after it."""
    safe_name = re.sub(r"[^\w-]+", "-", name).strip("-")[:80] or "results"
    folder = out or default_folder(safe_name, force=force)
    require_free(folder, force=force)
    return folder
