"""The assessment that a harvest rule makes each year, on plain arrays."""

import numpy as np

from halieut.assessment.dynamic import fit_on_catch
from halieut.assessment.fit import on_bounds
from halieut.assessment.options import Options, require_choice
from halieut.assessment.problem import GROWTH, MSY
from halieut.assessment.state_space.estimates import END_BIOMASS, Stock
from halieut.assessment.state_space.model import Model, Observed
from halieut.assessment.state_space.observations import FEWEST_CATCHES
from halieut.assessment.state_space.priors import assumptions
from halieut.assessment.state_space.search import search
from halieut.core.arrays import Floats

_STARTS = 3  # each is tried only if those before it fail


def _by_state_space(
    catch: Floats, index: Floats, options: Options
) -> tuple[float, float, float] | None:
    if np.sum(catch > 0) < FEWEST_CATCHES:
        return None
    _shown, priors, fixed = assumptions(options, ["index"])
    model = Model(Observed.of(catch), (Observed.of(index, timing=0.5),), priors, fixed=fixed)
    for start in model.starts(_STARTS):
        if (end := search(model, start)) and end.converged:
            stock = Stock(model, end)
            _msy, bmsy, fmsy = np.exp(stock.reference_points(end.best.point)).tolist()
            return stock.joint.estimate(END_BIOMASS).value, bmsy, fmsy
    return None


def estimate(
    catch: Floats, index: Floats, method: str, model: str, *, initial_biomass_ratio: float = 1.0
) -> tuple[float, float, float] | None:
    """Next year's first biomass, Bmsy and Fmsy.

    None if the data are too few, the search fails, or MSY or r ends on a bound. A zero in the
    index is a missing value. The dynamic fit takes the first B/K as given. The state-space fit
    estimates it, and takes the index as that of mid-year.
    """
    require_choice("method", method, ("dynamic", "state-space"))
    options = Options(model=model)
    shape = options.fixed_shape
    if np.sum(index > 0) <= 3 + (shape is None) or not np.max(catch) > 0:
        return None
    if method == "state-space":
        return _by_state_space(catch, index, options)
    fit = fit_on_catch(catch, index, shape, initial_biomass_ratio)
    if not fit.converged or on_bounds(fit.problem, fit.found.points[0])[[MSY, GROWTH]].any():
        return None
    values, _history = fit.estimates()
    return values["final_depletion"] * values["k"], values["bmsy"], values["fmsy"]
