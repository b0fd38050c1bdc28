"""What must hold between the cohort model's parameters."""

from itertools import pairwise

from halieut.core.errors import InputError, inside, require_known
from halieut.core.messages import N_, _, exact
from halieut.core.parameters import value_for
from halieut.core.settings import Settings
from halieut.core.validation import require_each
from halieut.models.cohort.parameters import SEXES, CohortParameters

GEAR = N_("The gear")
_TYPE = N_("The type of fisher")
_BY_SEX = (
    "size_at_age",
    "asymptotic_size",
    "growth_coefficient",
    "age_at_size_zero",
    "weight_coefficient",
    "weight_exponent",
    "natural_mortality",
)


def check_stock(p: CohortParameters) -> None:
    for name in _BY_SEX:
        require_each(getattr(p, name), SEXES, N_("The sex"), (name,))
    if p.max_age < p.recruitment_age:
        raise InputError(_("This is below recruitment_age."), ("max_age",))
    # Published percentages are rounded, so they may miss 100 by a little.
    if abs((total := sum(p.recruitment_by_month)) - 100) > 0.6:
        cause = _("These add up to {total}, not 100.", total=exact(total))
        raise InputError(cause, ("recruitment_by_month",))
    if p.age_classes[0] != 0 or any(a >= b for a, b in pairwise(p.age_classes)):
        raise InputError(_("These must start at 0 and rise."), ("age_classes",))


def check_fishers(p: CohortParameters, settings: Settings) -> None:
    for name, gear in p.gears.items():
        if len(p.fisher_types) > 1 and not isinstance(gear.fishers, dict):
            cause = _(
                "Give a number for each type of fisher: {names}.", names=", ".join(p.fisher_types)
            )
            raise InputError(cause, ("gears", name, "fishers"))
        for key in ("fishers", "activity", "reinvestment_rate"):
            require_each(getattr(gear, key), p.fisher_types, _TYPE, ("gears", name, key))
    seen = set()
    for index, row in enumerate(p.forced_entry or () if p.entry_rule == "forced" else ()):
        with inside("forced_entry", index):
            require_known(row.gear, p.gears, GEAR, ("gear",))
            require_known(row.fisher_type, p.fisher_types, _TYPE, ("fisher_type",))
            if row.year <= settings.first_year:
                cause = _("Entry begins after the first year, {year}.", year=settings.first_year)
                raise InputError(cause, ("year",))
            first = value_for(p.gears[row.gear].fishers, row.fisher_type)
            if p.fisher_ceiling and row.fishers > 0 and not first:
                cause = _(
                    "Nobody can join: they start at 0, and so does their ceiling."
                    ' Add remove = ["fisher_ceiling"], or leave it out.'
                )
                raise InputError(cause, ("fishers",))
            if (row.year, row.gear, row.fisher_type) in seen:
                raise InputError(_("The same entry is given twice."))
            seen.add((row.year, row.gear, row.fisher_type))


def check_markets(p: CohortParameters) -> None:
    sizes = [size_class.from_cm for size_class in p.size_classes.values()]
    if min(sizes) != 0:
        raise InputError(_("One class must start at 0 cm."), ("size_classes",))
    for name, size_class in p.size_classes.items():
        with inside("size_classes", name):
            if sizes.count(size_class.from_cm) > 1:
                raise InputError(_("Another class starts at the same size."), ("from_cm",))
            for market in size_class.sold:
                require_known(market, p.markets, N_("The market"), ("sold", market))
            if (total := sum(size_class.sold.values())) > 1 + 1e-9:
                cause = _("These add up to {total}, more than 1.", total=exact(total))
                raise InputError(cause, ("sold",))
    for index, row in enumerate(p.special_prices):
        with inside("special_prices", index):
            if row.gear is not None:
                require_known(row.gear, p.gears, GEAR, ("gear",))
            if row.size_class is not None:
                require_known(row.size_class, p.size_classes, N_("The size class"), ("size_class",))
