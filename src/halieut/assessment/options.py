"""What the user may choose of an assessment, and which choices go together."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from halieut.assessment.series import Caution
from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _, exact

MethodName = Literal["equilibrium", "dynamic"]
ModelName = Literal["schaefer", "fox", "pella-tomlinson"]
Smoothing = Literal["none", "gulland", "fox"]
EarlierEffort = Literal["zero", "unknown"]
Conditioning = Literal["catch", "effort"]
RepeatedYears = Literal["sum", "first", "last"]

MODELS = {"schaefer": "Schaefer", "fox": "Fox", "pella-tomlinson": "Pella-Tomlinson"}
SHAPES = (0.2, 10.0)
DEPLETIONS = (0.02, 2.0)
_CHOICES = {
    "model": ModelName,
    "smoothing": Smoothing,
    "earlier_effort": EarlierEffort,
    "conditioned_on": Conditioning,
}
_WHOLE = {
    "exploited_years": (1, 100),
    "averaged_years": (1, 100),
    "bootstraps": (0, 10_000),
    "seed": (0, 10**15),
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    with inside(origin=Origin(flag(name))):
        require_known(str(value), choices, N_("The choice"))


def _require_between(name: str, value: object, kind: type, least: float, most: float) -> None:
    is_number = isinstance(value, kind) and isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and least <= value <= most):  # type: ignore[operator]
        message = N_("Give a number from {least} to {most}, not {value}.")
        if kind is Integral:
            message = N_("Give a whole number from {least} to {most}, not {value}.")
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
    initial_depletion: float | str | None = None
    bootstraps: int = 1000
    seed: int = 0

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None:
                require_choice(name, value, get_args(choices))
        for name, limits in _WHOLE.items():
            if (value := getattr(self, name)) is not None:
                _require_between(name, value, Integral, *limits)
        if 0 < self.bootstraps < 100:
            cause = _("Intervals need at least 100 bootstraps. Give 0 for no intervals.")
            raise InputError(cause, source=flag("bootstraps"))
        if isinstance(self.initial_depletion, str):
            require_choice("initial_depletion", self.initial_depletion, ("estimated",))
        elif self.initial_depletion is not None:
            _require_between("initial_depletion", self.initial_depletion, Real, *DEPLETIONS)
        if self.shape is not None:
            _require_between("shape", self.shape, Real, *SHAPES)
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
