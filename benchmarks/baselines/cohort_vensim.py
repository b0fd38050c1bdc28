"""The crab's cohort and catch equations, with a fixed fleet, as a Vensim file for PySD.

As in the published model, every cohort of the run is a subscript of one stock.
"""

from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.baselines.cohort_numpy import LENGTHS, MONTHS, STARTS


def _numbers(values: Any) -> str:
    return ", ".join(repr(float(value)) for value in values)


def _lookup(name: str, points: Any) -> str:
    return f"{name}({', '.join(f'({float(x)!r}, {float(y)!r})' for x, y in points)})"


def _by_age(left: str, name: str, points: Any) -> list[str]:
    """A curve as a sum of ramps. PySD reads a lookup one cohort at a time, ten times slower."""
    x, y = np.transpose(points)
    part = f"{name} part"
    ramp = f"MIN(MAX(age[cohort] - {name} start[{part}!], 0), {name} width[{part}!])"
    return [
        f"{part}: {', '.join(f'{name}{i}' for i in range(len(x)))}",
        f"{name} start[{part}] = {_numbers(x)}",
        f"{name} width[{part}] = {_numbers([*np.diff(x), 1])}",
        # PySD keeps eight decimals of a constant, so the slope is worked out in the model.
        f"{name} rise[{part}] = {_numbers([*np.diff(y), 0])}",
        f"{name} slope[{part}] = {name} rise[{part}] / {name} width[{part}]",
        f"{left} = {float(y[0])!r} + SUM({name} slope[{part}!] * {ramp})",
    ]


def _equations(p: dict[str, Any], years: int, closed: np.ndarray) -> list[str]:
    year, month = np.divmod(np.arange(-p["initial_cohorts"], 12 * years), 12)
    recruits = p["recruits"] * np.array(p["recruitment_by_month"])[month] / 200
    gears, types = p["gears"], p["fisher_types"]
    equations = [
        f"cohort: (c1-c{len(month)})",
        "sex: male, female",
        f"recruitment day[cohort] = {_numbers(365 * year + STARTS[month])}",
        f"recruits[cohort] = {_numbers(recruits)}",
        f"coefficient[sex] = {_numbers(p['weight_coefficient'].values())}",
        f"exponent[sex] = {_numbers(p['weight_exponent'].values())}",
        "is female[sex] = 0, 1",
        f"mortality = {p['natural_mortality'] / 365!r}",
        f"return rate = {p['return_rate']!r}",
        "day = MODULO(Time, 365)",
        _lookup("month of", enumerate(MONTHS)),
        _lookup("open on", enumerate(~closed)),
        _lookup("migration in", enumerate(np.array(p["migration_by_month"]) / 100 / LENGTHS)),
        "month = month of(day)",
        "is open = open on(day)",
        f"age[cohort] = {p['recruitment_age']} + Time - recruitment day[cohort]",
        *_by_age("size[cohort]", "growth", p["size_at_age"]),
        "weight[cohort,sex] = coefficient[sex] * size[cohort] ^ exponent[sex] / 1e6",
    ]
    for name, gear in gears.items():
        present = sum(gear["fishers"][t] * np.array(types[t]["presence"]) for t in types)
        equations += [
            _lookup(
                f"units of {name}", enumerate(present * gear["activity"] * gear["units_per_fisher"])
            ),
            f"{name} deployed = units of {name}(month) * is open",
        ]
    terms = []
    for name, gear in gears.items():
        if isinstance(q := gear["catchability"], list):
            equations += _by_age(f"q of {name}[cohort]", name, q)
            q = f"q of {name}[cohort]"
        terms.append(f"{name} deployed * {q}")
    return [
        *equations,
        f"fishing[cohort] = {' + '.join(terms)}",
        f"leaving[cohort,sex] = IF THEN ELSE(age[cohort] > {p['migration_age']}, 1, 0)"
        " * is female[sex] * migration in(month)",
        "rates[cohort,sex] = mortality + fishing[cohort] + leaving[cohort,sex]",
        "returning[cohort,sex] = offshore[cohort,sex] * return rate / MAX(1, mortality + return"
        " rate)",
        "arriving[cohort] = IF THEN ELSE(recruitment day[cohort] = Time + 1, recruits[cohort], 0)",
        f"earlier[cohort] = IF THEN ELSE(recruitment day[cohort] <= 0, recruits[cohort]"
        f" * EXP({p['initial_mortality_factor']} * mortality"
        " * MIN(recruitment day[cohort], 0)), 0)",
        "inshore[cohort,sex] = INTEG(arriving[cohort] + returning[cohort,sex] -"
        " inshore[cohort,sex] * rates[cohort,sex], earlier[cohort])",
        "offshore[cohort,sex] = INTEG(inshore[cohort,sex] * leaving[cohort,sex] -"
        " offshore[cohort,sex] * MIN(1, mortality + return rate), 0)",
        f"tonnes[cohort,sex] = inshore[cohort,sex] * weight[cohort,sex]"
        f" * IF THEN ELSE(age[cohort] <= {p['max_age']}, 1, 0)",
        "biomass = SUM(tonnes[cohort!,sex!])",
        "catch = SUM(tonnes[cohort!,sex!] * fishing[cohort!])",
        "INITIAL TIME = 0",
        f"FINAL TIME = {365 * years - 1}",
        "TIME STEP = 1",
        "SAVEPER = 1",
    ]


def load(p: dict[str, Any], years: int, closed: np.ndarray, folder: Path) -> Any:
    """Write the file, and have PySD translate it."""
    import pysd

    path = folder / "crab.mdl"
    path.write_text(
        "{UTF-8}\n" + "".join(f"{line}\n\t~\t\n\t~\t|\n\n" for line in _equations(p, years, closed))
    )
    return pysd.read_vensim(str(path))
