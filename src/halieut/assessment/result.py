"""What `assess` gives back, whatever the method."""

import math
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from halieut.assessment import methods, verdict
from halieut.assessment.diagnostics import Retrospective
from halieut.assessment.fit import QUANTITIES, Fit
from halieut.assessment.options import Options
from halieut.assessment.projection import fitted_scenario
from halieut.assessment.reading import Reading
from halieut.assessment.series import Caution, Series
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd


def _known(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


class _Estimate:
    """An attribute that is one of the fit's values, or None if the method has none."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, assessment: "Assessment", owner: type) -> float | None:
        return _known(assessment._fit.values.get(self._name)) if assessment else None


class Refusal(NamedTuple):
    """A fit that the data do not allow, in a side-by-side assessment."""

    label: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """A stock's reference points and status, in the units of the data."""

    _series: Series
    _options: Options
    _fit: Fit
    _past: Retrospective
    _cautions: tuple[Caution, ...]
    reading: Reading
    alternatives: tuple["Assessment", ...] = ()  # every method and model, if they were asked for
    refusals: tuple[Refusal, ...] = ()

    msy = _Estimate()
    effort_msy = _Estimate()
    bmsy = _Estimate()
    fmsy = _Estimate()
    r = _Estimate()
    k = _Estimate()
    q = _Estimate()
    shape = _Estimate()
    b_over_bmsy = _Estimate()  # in the last year of the data, like the next
    f_over_fmsy = _Estimate()

    @property
    def method(self) -> str:
        return self._options.method

    @property
    def model(self) -> str:
        return self._options.model

    @property
    def label(self) -> str:
        return methods.label(self._options)

    @property
    def converged(self) -> bool:
        return self._fit.converged

    @property
    def estimates(self) -> dict[str, float | None]:
        return {name: _known(self._fit.values.get(name)) for name in QUANTITIES}

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The 95% interval of each quantity that was estimated."""
        return dict(self._fit.intervals)

    @property
    def advice(self) -> float | None:
        """The catch advised for the year after the data, by a state-space fit that converged."""
        details = self._fit.details
        return details.advice.catch if details and details.advice else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """The gravest first."""
        return tuple(map(str, sorted(self._cautions, key=lambda caution: not caution.grave)))

    @property
    def trust(self) -> verdict.Trust:
        return verdict.trust(self._fit, self._cautions)

    @property
    def findings(self) -> dict[str, str]:
        """A manager's questions, each with its answer in plain words."""
        return dict(verdict.sentences(self._series, self._fit, self.trust))

    @property
    def annual(self) -> "pd.DataFrame":
        """A row a year: the data, the stock's history with its intervals, and the fit."""
        import pandas as pd

        series, fit = self._series, self._fit
        columns: dict[str, Any] = {
            "year": series.years,
            "catch": series.catch,
            "effort": series.effort,
        }
        if self._options.is_smoothed:
            columns["smoothed_effort"] = fit.effort
        for name, values in fit.history.items():
            columns[name] = values
            if name in fit.bands:
                columns[f"{name}_low"], columns[f"{name}_high"] = fit.bands[name]
        for index, name in enumerate(fit.names):
            for part in ("observed", "fitted", "residuals"):
                columns[f"{part.removesuffix('s')}_{name}"] = getattr(fit, part)[index]
        return pd.DataFrame(columns)

    @property
    def scenario(self) -> Scenario:
        """The fitted stock, ready for `compare`. InputError if the fit gives no stock."""
        if self.estimates["final_depletion"] is None:
            raise InputError(_("This fit gives no stock to project."))
        grave = [str(caution) for caution in self._cautions if caution.grave]
        try:
            return fitted_scenario(self._series, self._fit, self.label, grave, self._options.seed)
        except InputError as error:
            cause = _("The fitted stock is too extreme to project. {cause}", cause=str(error))
            raise InputError(cause) from None

    def to_dict(self) -> dict[str, Any]:
        """What `assess --json` prints. A missing value is None."""
        fit, draws = self._fit, self._fit.draws
        has_status = "b_over_bmsy" in draws
        annual = self.annual.astype(object)
        return self._outline() | {
            "first_year": int(self._series.years[0]),
            "last_year": int(self._series.years[-1]),
            "msy_profile_interval": fit.profile and list(map(_known, fit.profile.interval)),
            "probability_overfished": float((draws["b_over_bmsy"] < 1).mean())
            if has_status
            else None,
            "probability_overfishing": float((draws["f_over_fmsy"] > 1).mean())
            if has_status
            else None,
            "mohns_rho": self._past.rho,
            **(fit.details.to_dict() if fit.details else {}),
            "findings": [{"topic": topic, "text": text} for topic, text in self.findings.items()],
            "columns": [use._asdict() for use in self.reading.columns],
            "notes": list(self.reading.notes),
            "alternatives": [other._outline() for other in self.alternatives],
            "refusals": [refusal._asdict() for refusal in self.refusals],
            "annual": annual.where(annual.notna(), None).to_dict("records"),
        }

    def _outline(self) -> dict[str, Any]:
        own = ("shape", "bootstraps", "seed", *methods.METHODS[self.method].options)
        options = asdict(self._options)
        return {
            "method": self.method,
            "model": self.model,
            "options": {name: options[name] for name in own if options[name] is not None},
            **self.estimates,
            "intervals": {name: list(ends) for name, ends in self.intervals.items()},
            "negative_log_likelihood": _known(self._fit.loss),
            "converged": self.converged,
            "trust": self.trust,
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        return f"<Assessment {self.label}: MSY {self.msy or math.nan:.6g}, trust {self.trust}>"
