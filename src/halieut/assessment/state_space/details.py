"""What a state-space fit has to say beyond the estimates that every method gives."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from halieut.assessment.series import Caution
from halieut.core.messages import N_, _

# What a prior may be put on.
PARAMETERS = {
    "msy": N_("MSY without noise"),
    "k": N_("Carrying capacity"),
    "r": N_("Intrinsic growth rate"),
    "shape": N_("Shape of the production curve"),
    "biomass_sd": N_("Noise in biomass"),
    "fishing_sd": N_("Noise in fishing mortality"),
    "catch_sd": N_("Error in the catch"),
    "effort_q": N_("Fishing mortality per unit of effort"),
    "effort_sd": N_("Error in the effort"),
    "q": N_("Catchability"),
    "index_sd": N_("Error in the index"),
    "alpha": N_("Error in the index over noise in biomass"),
    "beta": N_("Error in the catch over noise in fishing mortality"),
    "initial_biomass_ratio": N_("First biomass over carrying capacity"),
    "initial_f": N_("First fishing mortality"),
}
CHECKS = {
    "converged": N_("The fit converged"),
    "standard_errors": N_("Every standard error is finite"),
    "bias": N_("The residuals have no bias"),
    "autocorrelation": N_("The residuals are independent"),
    "normality": N_("The residuals are normal"),
    "retrospective": N_("The retrospective stays within the intervals"),
    "production_curve": N_("Bmsy is between 10% and 90% of K"),
    "intervals": N_("Status is known within a factor of 10"),
    "starts": N_("Different starts agree"),
}
POLICIES = {
    "current": N_("Current fishing mortality"),
    "msy": N_("Fishing mortality at MSY"),
    "rule": N_("Advice rule"),
    "closed": N_("No fishing"),
}


def parameter_label(name: str, index: str) -> str:
    return f"{_(PARAMETERS[name])} ({index})" if index else _(PARAMETERS[name])


class Estimate(NamedTuple):
    """With its 95% interval, which is the value itself if that is fixed or has none."""

    value: float
    low: float
    high: float


class Prior(NamedTuple):
    name: str  # a key of PARAMETERS
    of_index: str
    median: float
    sd: float  # of the logarithm
    origin: Literal["default", "given", "off", "fixed"]


class Check(NamedTuple):
    name: str  # a key of CHECKS
    passed: bool | None  # None if it could not be made
    finding: Caution
    remedy: Caution | None = None  # what to try next


class Index(NamedTuple):
    name: str
    timing: float
    is_weighted: bool  # by its standard errors
    q: Estimate
    sd: Estimate


class Rival(NamedTuple):
    """One of the optima that the starts found."""

    starts: int
    negative_log_likelihood: float
    msy: float
    b_over_bmsy: float
    f_over_fmsy: float


class Outlook(NamedTuple):
    """One year of a forecast."""

    policy: str  # a key of POLICIES
    year: int
    catch: Estimate
    b_over_bmsy: Estimate  # at the year's end
    f_over_fmsy: Estimate


class Advice(NamedTuple):
    year: int
    catch: float
    percentile: float
    f_over_fmsy: float  # that the rule asks for


def _plain(row: Any) -> dict[str, Any]:
    return {k: _plain(v) if isinstance(v, Estimate) else v for k, v in row._asdict().items()}


@dataclass(frozen=True, eq=False)
class Details:
    checks: tuple[Check, ...]
    priors: tuple[Prior, ...]
    zeros: dict[str, list[int]]  # the years in which each series had a zero, taken as missing
    indices: tuple[Index, ...]
    optima: tuple[Rival, ...]  # the best first
    forecast: tuple[Outlook, ...]
    advice: Advice | None

    def to_dict(self) -> dict[str, Any]:
        checks = [
            {"name": name, "passed": passed, "finding": str(text), "remedy": remedy and str(remedy)}
            for name, passed, text, remedy in self.checks
        ]
        tables = ("priors", "indices", "optima", "forecast")
        return {
            "checks": checks,
            "zeros_as_missing": self.zeros,
            **{name: list(map(_plain, getattr(self, name))) for name in tables},
            "advice": self.advice and _plain(self.advice),
        }
