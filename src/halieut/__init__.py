"""What would this rule do to the fish and to the people who fish?

>>> import halieut
>>> halieut.save(halieut.compare("boeny-crab"), "out")

The names in `__all__`, and what they return, are public. Each is imported on first use, so that
`halieut --help` does not wait for NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from halieut.core.version import __version__

if TYPE_CHECKING:
    from halieut.assessment.assessing import assess
    from halieut.core.errors import InputError
    from halieut.core.messages import language
    from halieut.core.result import Result
    from halieut.core.scenario import Scenario
    from halieut.files.netcdf import open_result
    from halieut.files.scenario_reader import load
    from halieut.files.scenario_writer import new
    from halieut.reports.folder import save
    from halieut.studies.calibration.fitting import calibrate
    from halieut.studies.catalogue import examples
    from halieut.studies.causes import explain
    from halieut.studies.differences import diff
    from halieut.studies.experiments.optimisation import optimize
    from halieut.studies.experiments.sensitivity import sensitivity
    from halieut.studies.experiments.sweeps import sweep
    from halieut.studies.harvest_rules import Simulation
    from halieut.studies.reproduction import reproduce
    from halieut.studies.running import check, compare, run

_HOMES = {
    "InputError": "core.errors",
    "Result": "core.result",
    "Scenario": "core.scenario",
    "Simulation": "studies.harvest_rules",
    "assess": "assessment.assessing",
    "calibrate": "studies.calibration.fitting",
    "check": "studies.running",
    "compare": "studies.running",
    "diff": "studies.differences",
    "examples": "studies.catalogue",
    "explain": "studies.causes",
    "language": "core.messages",
    "load": "files.scenario_reader",
    "new": "files.scenario_writer",
    "open_result": "files.netcdf",
    "optimize": "studies.experiments.optimisation",
    "reproduce": "studies.reproduction",
    "run": "studies.running",
    "save": "reports.folder",
    "sensitivity": "studies.experiments.sensitivity",
    "sweep": "studies.experiments.sweeps",
}
__all__ = [
    "InputError",
    "Result",
    "Scenario",
    "Simulation",
    "__version__",
    "assess",
    "calibrate",
    "check",
    "compare",
    "diff",
    "examples",
    "explain",
    "language",
    "load",
    "new",
    "open_result",
    "optimize",
    "reproduce",
    "run",
    "save",
    "sensitivity",
    "sweep",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
