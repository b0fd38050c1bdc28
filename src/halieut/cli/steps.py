"""The steps that many commands take: apply the options to a scenario, and choose a folder."""

from pathlib import Path
from typing import Any

from halieut.cli import terminal
from halieut.cli.options import ScenarioOptions
from halieut.core.documents import Document, overlap, split
from halieut.core.errors import InputError, Origin
from halieut.core.messages import _, listed
from halieut.core.scenario import Scenario, edited, with_variants
from halieut.core.variation import require_certain
from halieut.files.folders import default_folder, require_free, safe_name
from halieut.files.scenario_reader import read_assignments
from halieut.studies.differences import differences

DRAWS = 100  # replicates, when --uncertain comes without --replicates


def _with(scenario: Scenario, key: str, value: Any) -> Scenario:
    try:
        return edited(scenario, {key: value}, Origin())
    except InputError as error:
        raise InputError(error.cause, source=f"--{key.replace('_', '-')}") from None


def _overridden(baseline: Scenario, option: Scenario, values: Document) -> bool:
    own = [path for path, *_values in differences(baseline, option)]
    return any(overlap(("parameters", *split(name)), path) for name in values for path in own)


def with_options(scenario: Scenario, options: ScenarioOptions, **more: Any) -> Scenario:
    """Apply --set, and those of --years, --seed and the like that were given."""
    settings = {key: getattr(options, key) for key in ("years", "seed", "replicates")} | more
    values: Document = {}
    if options.set:
        values, origin = read_assignments(options.set, scenario)
        if misplaced := values.keys() & settings.keys():
            raise InputError(
                _("This has an option of its own: --{name}.", name=min(misplaced)), source="--set"
            )
        own = [n for n, o in scenario._others.items() if _overridden(scenario, o, values)]
        if own:
            terminal.warn(
                [_("--set replaces the variants' own values too: {names}.", names=listed(own))]
            )
        scenario = edited(scenario, {"parameters": values}, origin)
    if options.uncertain:
        if options.replicates is None and scenario.replicates == 1:
            settings["replicates"] = DRAWS
        first, *others = (
            _with(
                option.variant(option.name),
                "uncertain",
                [*option._settings.uncertain, *options.uncertain],
            )
            for option in scenario._options
        )
        scenario = with_variants(first, others)
    require_certain(scenario, [("parameters", *split(name)) for name in values])
    for key, value in settings.items():
        if value is not None:
            scenario = _with(scenario, key, value)
    return scenario


def output_folder(out: Path | None, name: str, *, force: bool) -> Path:
    """The folder to write, checked before the work and not after it."""
    folder = out or default_folder(safe_name(name) or "results", force=force)
    require_free(folder, force=force)
    return folder
