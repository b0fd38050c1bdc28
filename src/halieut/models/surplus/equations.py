"""Surplus production (Laloë, equations 9.3 to 9.10), continuous in the shape m through 1.

Depletion is biomass over the carrying capacity K. Rates are per year.
"""

from typing import Any

import numpy as np


def growth(depletion: Any, r: float, m: float) -> Any:
    """Production per unit of biomass: r (1 − x^(m−1)) / (m−1), which is −r ln x at m = 1."""
    if m == 2.0:
        return r * (1.0 - depletion)
    if m == 1.0:
        return -r * np.log(depletion)
    return -r * np.expm1((m - 1.0) * np.log(depletion)) / (m - 1.0)


def equilibrium_depletion(mortality: Any, r: Any, m: Any) -> Any:
    """Where growth equals a steady fishing mortality F: (1 − (m−1) F / r)^(1/(m−1)), or 0."""
    power, load = np.asarray(m) - 1.0, mortality / r
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        general = np.log1p(np.maximum(-power * load, -1.0)) / power
        return np.exp(np.where(power == 0, -load, general))


def depletion_at_msy(m: Any) -> Any:
    """Bmsy / K = m^(−1/(m−1)): a half for Schaefer, 1/e for Fox."""
    return equilibrium_depletion(1.0, m, m)
