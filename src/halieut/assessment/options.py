"""What the user may choose of an assessment, and which choices go together."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, get_args

from halieut.assessment.series import Caution
from halieut.core.errors import InputError, Origin, inside, require_known, require_whole, shown
from halieut.core.messages import N_, _, exact

MethodName = Literal["equilibrium", "dynamic", "state-space"]
ModelName = Literal["schaefer", "fox", "pella-tomlinson"]
Smoothing = Literal["none", "gulland", "fox"]
EarlierEffort = Literal["zero", "unknown"]
Conditioning = Literal["catch", "effort"]
EffortUse = Literal["cpue", "data"]
StandardErrors = Literal["relative", "absolute", "ignored"]
RepeatedYears = Literal["sum", "first", "last"]

MODELS = {"schaefer": "Schaefer", "fox": "Fox", "pella-tomlinson": "Pella-Tomlinson"}
SHAPES = (0.2, 10.0)
DEPLETIONS = (0.02, 2.0)
_CHOICES = {
    "model": ModelName,
    "smoothing": Smoothing,
    "earlier_effort": EarlierEffort,
    "conditioned_on": Conditioning,
    "effort_as": EffortUse,
    "standard_errors": StandardErrors,
}
_WHOLE = {
    "exploited_years": (1, 100),
    "averaged_years": (1, 100),
    "starts": (1, 200),
    "forecast_years": (1, 10),
    "bootstraps": (0, 10_000),
    "seed": (0, 10**15),
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    with inside(origin=Origin(flag(name))):
        require_known(str(value), choices, N_("The choice"))


def _require_between(name: str, value: Any, least: float, most: float) -> None:
    if isinstance(value, bool) or not (isinstance(value, Real) and least <= float(value) <= most):
        message = N_("Give a number from {least} to {most}, not {value}.")
        cause = _(message, least=exact(least), most=exact(most), value=shown(value))
        raise InputError(cause, source=flag(name))


@dataclass(frozen=True)
class Options:
    """None is an option that was not given."""

    method: str = "dynamic"
    model: str = "schaefer"
    shape: float | None = None
    smoothing: str | None = None
    exploited_years: int | None = None
    averaged_years: int | None = None
    earlier_effort: str | None = None
    conditioned_on: str | None = None
    initial_biomass_ratio: float | str | None = None
    prior: str | None = None  # like the next two, in the notation of `assignments`
    fix: str | None = None
    index_timing: str | None = None
    standard_errors: str | None = None
    effort_as: str | None = None
    starts: int | None = None
    forecast_years: int | None = None
    advice_percentile: float | None = None
    bootstraps: int = 1000
    seed: int = 0

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None:
                require_choice(name, value, get_args(choices))
        for name, limits in _WHOLE.items():
            if (value := getattr(self, name)) is not None:
                with inside(origin=Origin(flag(name))):
                    require_whole(value, *limits)
        if 0 < self.bootstraps < 100:
            cause = _("Intervals need at least 100 bootstraps. Give 0 for no intervals.")
            raise InputError(cause, source=flag("bootstraps"))
        if isinstance(self.initial_biomass_ratio, str):
            require_choice("initial_biomass_ratio", self.initial_biomass_ratio, ("estimated",))
        elif self.initial_biomass_ratio is not None:
            _require_between("initial_biomass_ratio", self.initial_biomass_ratio, *DEPLETIONS)
        if self.advice_percentile is not None:
            _require_between("advice_percentile", self.advice_percentile, 1, 99)
        if self.shape is not None:
            _require_between("shape", self.shape, *SHAPES)
            if self.model != "pella-tomlinson":
                cause = _("This counts only with {option}.", option="--model pella-tomlinson")
                raise InputError(cause, source=flag("shape"))
        has_span = self.exploited_years or (self.smoothing == "gulland" and self.averaged_years)
        if self.is_smoothed and not has_span:
            cause = _("Say for how many years a fish stays exploited, with --exploited-years.")
            raise InputError(cause, source=flag("smoothing"))

    @property
    def is_smoothed(self) -> bool:
        return self.smoothing not in (None, "none")

    @property
    def fixed_shape(self) -> float | None:
        return {"schaefer": 2.0, "fox": 1.0}.get(self.model, self.shape)

    def idle(self) -> Iterator[Caution]:
        """The options of the smoothing that the chosen one has no use for."""
        used = {"earlier_effort"} if self.is_smoothed else set()
        if self.smoothing == "gulland" and self.averaged_years:
            used.add("averaged_years")
        elif self.is_smoothed:
            used.add("exploited_years")
        for name in ("exploited_years", "averaged_years", "earlier_effort"):
            if name not in used and getattr(self, name) is not None:
                yield Caution(N_("{option} has no effect with this smoothing."), option=flag(name))
