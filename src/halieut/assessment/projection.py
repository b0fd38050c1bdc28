"""The fitted stock as a scenario of the surplus model, with some options to compare."""

import numpy as np

from halieut.assessment.fit import Fit
from halieut.assessment.series import Series
from halieut.core.arrays import Floats
from halieut.core.documents import Document
from halieut.core.errors import shown
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.files.scenario_reader import load
from halieut.models.surplus.equations import depletion_at_msy
from halieut.models.surplus.parameters import (
    MAX_DEPLETION,
    MAX_GROWTH_RATE,
    MAX_MORTALITY,
    MAX_SHAPE,
)

_YEARS, _MOST_REPLICATES = 20, 200
_ASSUMED_FMSY = 0.25
_TONNES = {"t": 1.0, "tonne": 1.0, "tonnes": 1.0, "kg": 1e-3, "kilos": 1e-3, "kt": 1e3}
_TONNES |= dict.fromkeys(("1000 t", "1 000 t", "milliers de tonnes", "thousand tonnes"), 1e3)


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _stock(values: dict[str, Floats]) -> dict[str, Floats]:
    """A method that knows only the steady states leaves the stock's pace to be assumed."""
    msy, shape = values["msy"], values["shape"]
    fmsy = values.get("fmsy", np.full_like(msy, _ASSUMED_FMSY))
    return {
        "growth_rate": values.get("r", fmsy * shape),
        "carrying_capacity": values.get("k", msy / (fmsy * depletion_at_msy(shape))),
        "shape": shape,
        "catchability": fmsy / values["effort_msy"],
        "initial_biomass_ratio": np.clip(values["final_depletion"], 1e-4, 0.999 * MAX_DEPLETION),
    }


def _uncertainty(fit: Fit, central: dict[str, float], most_effort: float) -> Document:
    if not fit.draws:
        return {}
    draws = _stock(fit.draws)
    can_run = np.flatnonzero(
        (draws["catchability"] * most_effort < 0.99 * MAX_MORTALITY)
        & (draws["growth_rate"] < 0.99 * MAX_GROWTH_RATE)
        & (np.abs(np.log(draws["shape"])) < np.log(0.99 * MAX_SHAPE))
        & np.all([np.abs(np.log10(v / central[name])) < 8 for name, v in draws.items()], axis=0)
    )
    factors = {name: v[can_run[:_MOST_REPLICATES]] / central[name] for name, v in draws.items()}
    return {name: list(map(_rounded, v)) for name, v in factors.items() if v.size and np.ptp(v) > 0}


def _notes(series: Series, fit: Fit) -> list[str]:
    notes = [
        _(
            "Prices and costs are unknown. Set price and effort_cost in scenario.toml to rank the"
            " options by profit."
        )
    ]
    if "r" not in fit.values:
        notes.append(
            _(
                "The equilibrium method does not estimate the growth rate, so it was assumed. The"
                " catches of the long run do not depend on it; the biomass and the pace do."
            )
        )
    if (tonnes := _TONNES.get(series.catch_unit.lower())) is None:
        notes.append(_("Catches, quotas and biomass are in the data's unit, even if written t."))
    elif tonnes != 1:
        notes.append(_("The data's {unit} were turned into tonnes.", unit=shown(series.catch_unit)))
    notes.append(
        _(
            "Under a quota, the fleet is made large enough to take it. It then fishes early in the"
            " year, which lowers that year's mean biomass."
        )
    )
    return notes


def fitted_scenario(
    series: Series, fit: Fit, label: str, warnings: list[str], seed: int
) -> Scenario:
    """It starts in the year after the data. Each replicate takes one draw of the parameters."""
    msy, effort_msy, last = fit.values["msy"], fit.values["effort_msy"], int(series.years[-1])
    stock = _stock({name: np.array([value]) for name, value in fit.values.items()})
    central = {name: _rounded(value[0]) for name, value in stock.items()}
    effort = series.effort[-1]
    if np.isnan(effort) or not series.has_own_effort or (fit.details and not effort):
        effort = fit.values["f_over_fmsy"] * effort_msy
    ample = max(effort, 2 * effort_msy)  # so that a quota, and not the fleet, limits the catch
    uncertainty = _uncertainty(fit, central, ample)
    tonnes = _TONNES.get(series.catch_unit.lower(), 1.0)
    central["carrying_capacity"] = _rounded(central["carrying_capacity"] * tonnes)
    bmsy = central["carrying_capacity"] * depletion_at_msy(central["shape"])
    options = {
        "msy-effort": (_("Effort at MSY"), effort_msy, None),
        "two-thirds-effort": (_("Two thirds of the effort at MSY"), 2 / 3 * effort_msy, None),
        "quota-last-catch": (
            _("Quota at the catch of {year}", year=series.years[series.last_catch]),
            ample,
            series.catch[series.last_catch],
        ),
        "quota-msy": (_("Quota at MSY"), ample, msy),
        "quota-80-percent": (_("Quota at 80% of MSY"), ample, 0.8 * msy),
    }
    noise = {}
    if fit.details:
        noise = {"production_sd": _rounded(fit.values["biomass_sd"])}
        if advice := fit.details.advice:
            options["quota-advice"] = (_("Quota at the advised catch"), ample, advice.catch)
    variants = {
        name: {
            "parameters": {"effort": _rounded(level)},
            "policies": []
            if quota is None
            else [{"kind": "quota", "tonnes": _rounded(quota * tonnes)}],
        }
        for name, (_title, level, quota) in options.items()
    }
    return load(
        {
            "model": "surplus",
            "name": "status-quo",
            "title": _("The assessed stock: {fit}", fit=label),
            "first_year": last + 1,
            "years": _YEARS,
            "seed": seed,
            "biomass_limit": _rounded(bmsy / 2),
            "replicates": max(map(len, uncertainty.values()), default=1),
            "notes": [text[:5000] for text in (*_notes(series, fit), *warnings[:50])],
            "labels": {"status-quo": _("Effort of {year}", year=last)}
            | {name: option[0] for name, option in options.items()},
            "parameters": central
            | noise
            | {"effort": _rounded(effort), "replicate_factors": uncertainty},
            "variants": variants,
        }
    )
