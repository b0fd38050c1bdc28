"""The assessment that a harvest rule makes each year, on plain arrays."""

import numpy as np

from halieut.assessment.dynamic import fit_on_catch
from halieut.assessment.fit import on_bounds
from halieut.assessment.options import Options, require_choice
from halieut.assessment.problem import GROWTH, MSY
from halieut.core.arrays import Floats


def estimate(
    catch: Floats, index: Floats, method: str, model: str
) -> tuple[float, float, float] | None:
    """Next year's first biomass, Bmsy and Fmsy, of a stock that was unfished at the start.

    None if the data are too few, the search fails, or MSY or r ends on a bound. A zero in the
    index is a missing value.
    """
    require_choice("method", method, ("dynamic",))
    shape = Options(model=model).fixed_shape
    if np.sum(index > 0) <= 3 + (shape is None) or not np.max(catch) > 0:
        return None
    fit = fit_on_catch(catch, index, shape)
    if not fit.converged or on_bounds(fit.problem, fit.found.points[0])[[MSY, GROWTH]].any():
        return None
    values, _history = fit.estimates()
    return values["final_depletion"] * values["k"], values["bmsy"], values["fmsy"]
