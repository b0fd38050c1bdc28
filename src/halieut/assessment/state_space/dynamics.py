"""One step of log biomass, for the forecast and the residuals."""

from typing import Any

import numpy as np

from halieut.assessment.state_space.laplace import terms as t
from halieut.core.arrays import Floats


def biomass_change(points: Floats, log_biomass: Floats, fishing: Floats) -> Any:
    """Euler's step without its noise. Several points are by [parameter, point]."""
    power, log_depletion = np.expm1(points[t.SHAPE]), log_biomass - points[t.CAPACITY]
    power = np.where(power == 0, 1e-100, power)  # Fox's limit
    growth = -np.exp(points[t.GROWTH]) * np.expm1(power * log_depletion) / power
    return t.STEP * (growth - fishing - np.exp(2 * points[t.BIOMASS_SD]) / 2)
