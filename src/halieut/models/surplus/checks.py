"""What must hold between the surplus model's parameters."""

from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.models.surplus.parameters import (
    MAX_DEPLETION,
    MAX_GROWTH_RATE,
    MAX_MORTALITY,
    MAX_SHAPE,
    SurplusParameters,
)

_MOST = {"growth_rate": MAX_GROWTH_RATE, "shape": MAX_SHAPE, "initial_biomass_ratio": MAX_DEPLETION}


def check_stock(p: SurplusParameters) -> None:
    if p.inaccessible_biomass >= p.carrying_capacity:
        raise InputError(_("This must be below carrying_capacity."), ("inaccessible_biomass",))
    factors = {name: values for name, values in p.replicate_factors if values}
    if len(set(map(len, factors.values()))) > 1:
        raise InputError(_("These lists must all have the same length."), ("replicate_factors",))
    for name, most in _MOST.items():
        if getattr(p, name) * max(factors.get(name, [1])) > most * (1 + 1e-6):
            cause = _("These factors take {name} above {most}.", name=name, most=most)
            raise InputError(cause, ("replicate_factors", name))


def check_fishing(p: SurplusParameters) -> None:
    if p.driver == "open_access":
        if isinstance(p.effort, list):
            cause = _("Under open access, give one number: the effort to start from.")
            raise InputError(cause, ("effort",))
        for name in ("effort", "price", "effort_cost"):
            if not getattr(p, name):
                raise InputError(_("Open access needs this to be above zero."), (name,))
    elif p.driver == "effort":
        effort = max(y for _x, y in p.effort) if isinstance(p.effort, list) else p.effort or 0
        mortality = effort * p.catchability * max(p.replicate_factors.catchability or [1])
        if mortality > MAX_MORTALITY:
            cause = _(
                "Effort times catchability is a fishing mortality of {value} a year; the limit is"
                " {most}. Check that both use the same unit of effort.",
                value=number(mortality),
                most=number(MAX_MORTALITY),
            )
            raise InputError(cause, ("effort",))
