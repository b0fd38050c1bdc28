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


def _equations(p: dict[str, Any], years: int, closed: np.ndarray) -> list[str]:
    year, month = np.divmod(np.arange(-p["initial_cohorts"], 12 * years), 12)
    gears, types = p["gears"], p["fisher_types"]
    equations = [
        f"cohort: (c1-c{len(month)})",
        "sex: male, female",
        f"gear: {', '.join(gears)}",
        f"recruitment day[cohort] = {_numbers(365 * year + STARTS[month])}",
        f"recruits[cohort] = {_numbers(p['recruits'] * np.array(p['recruitment_by_month'])[month] / 200)}",
        f"coefficient[sex] = {_numbers(p['weight_coefficient'].values())}",
        f"exponent[sex] = {_numbers(p['weight_exponent'].values())}",
        "is female[sex] = 0, 1",
        f"mortality = {p['natural_mortality'] / 365!r}",
        f"return rate = {p['return_rate']!r}",
        "day = MODULO(Time, 365)",
        _lookup("growth", p["size_at_age"]),
        _lookup("month of", enumerate(MONTHS)),
        _lookup("open on", enumerate(~closed)),
        _lookup("migration in", enumerate(np.array(p["migration_by_month"]) / 100 / LENGTHS)),
        "month = month of(day)",
        "is open = open on(day)",
        f"age[cohort] = {p['recruitment_age']} + Time - recruitment day[cohort]",
        "size[cohort] = growth(age[cohort])",
        "weight[cohort,sex] = coefficient[sex] * size[cohort] ^ exponent[sex] / 1e6",
    ]
    for name, gear in gears.items():
        present = sum(gear["fishers"][t] * np.array(types[t]["presence"]) for t in types)
        equations += [
            _lookup(
                f"units of {name}", enumerate(present * gear["activity"] * gear["units_per_fisher"])
            ),
            f"deployed[{name}] = units of {name}(month) * is open",
        ]
    for name, gear in gears.items():
        if isinstance(q := gear["catchability"], list):
            equations.append(_lookup(f"q of {name}", q))
            q = f"q of {name}(age[cohort])"
        equations.append(f"catchability[cohort,{name}] = {q}")
    return [
        *equations,
        "fishing[cohort] = SUM(deployed[gear!] * catchability[cohort,gear!])",
        f"leaving[cohort,sex] = IF THEN ELSE(age[cohort] > {p['migration_age']}, 1, 0) * is female[sex] * migration in(month)",
        "rates[cohort,sex] = mortality + fishing[cohort] + leaving[cohort,sex]",
        "returning[cohort,sex] = offshore[cohort,sex] * return rate / MAX(1, mortality + return"
        " rate)",
        "arriving[cohort] = IF THEN ELSE(recruitment day[cohort] = Time + 1, recruits[cohort], 0)",
        f"earlier[cohort] = IF THEN ELSE(recruitment day[cohort] <= 0, recruits[cohort] * EXP({p['initial_mortality_factor']} * mortality * MIN(recruitment day[cohort], 0)), 0)",
        "inshore[cohort,sex] = INTEG(arriving[cohort] + returning[cohort,sex] -"
        " inshore[cohort,sex] * rates[cohort,sex], earlier[cohort])",
        "offshore[cohort,sex] = INTEG(inshore[cohort,sex] * leaving[cohort,sex] -"
        " offshore[cohort,sex] * MIN(1, mortality + return rate), 0)",
        f"tonnes[cohort,sex] = inshore[cohort,sex] * weight[cohort,sex] * IF THEN ELSE(age[cohort] <= {p['max_age']}, 1, 0)",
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
