"""What must hold between the multi-fleet model's tables."""

from collections.abc import Iterator, Sequence

from halieut.core.errors import InputError, inside, require_known, shown
from halieut.core.messages import N_, _, listed, number
from halieut.core.policies import Closure
from halieut.core.settings import Settings
from halieut.models.multifleet.parameters import MAX_LINKS, Fleet, MultifleetParameters, Tactic

_MOST_PRESSURE = 1_000_000


def tactics_by_stratum(p: MultifleetParameters) -> dict[str, list[str]]:
    return {s: [name for name, t in p.tactics.items() if t.stratum == s] for s in p.strata}


def check_tables(p: MultifleetParameters) -> None:
    with inside("strata"):
        _require_distinct(p.strata)
    for name, tactic in p.tactics.items():
        with inside("tactics", name):
            _check_tactic(p, tactic)
    for index, tactics in enumerate(tactics_by_stratum(p).values()):
        if not tactics:
            cause = _("No tactic is recorded in the stratum {name}.", name=shown(p.strata[index]))
            raise InputError(cause, ("strata", index))
    for name, fleet in p.fleets.items():
        with inside("fleets", name):
            _check_fleet(p, fleet)
            _check_pressure(p, fleet)
    if (links := sum(len(tactic.catchability) for tactic in p.tactics.values())) > MAX_LINKS:
        cause = _(
            "There are {count} catchabilities; the limit is {most}.",
            count=number(links),
            most=number(MAX_LINKS),
        )
        raise InputError(cause, ("tactics",))


def _require_distinct(names: Sequence[str]) -> None:
    for index, name in enumerate(names):
        if names.index(name) < index:
            raise InputError(_("The same entry is given twice."), (index,))


def _check_tactic(p: MultifleetParameters, tactic: Tactic) -> None:
    for key in ("catchability", "inaccessible_share"):
        for stock in getattr(tactic, key):
            require_known(stock, p.stocks, N_("The stock"), (key, stock))
    if tactic.kind == "non_fishing":
        paths = [(key,) for key in ("trips_per_step", "stratum") if getattr(tactic, key)]
        caught = [("catchability", stock) for stock, q in tactic.catchability.items() if q]
        if paths or caught:
            cause = _("A non-fishing tactic has no trips, catchability or stratum.")
            raise InputError(cause, paths[0] if paths else caught[0])
    elif "trips_per_step" not in tactic.model_fields_set:
        cause = _("This value is needed when {case}.", case='kind = "fishing"')
        raise InputError(cause, ("trips_per_step",))
    if tactic.stratum is not None:
        require_known(tactic.stratum, p.strata, N_("The stratum"), ("stratum",))


def _check_fleet(p: MultifleetParameters, fleet: Fleet) -> None:
    with inside("tactics"):
        _require_distinct(fleet.tactics)
        for index, name in enumerate(fleet.tactics):
            require_known(name, p.tactics, N_("The tactic"), (index,))
    dates = [date for date, _units in fleet.units] if isinstance(fleet.units, list) else []
    for index in range(1, len(dates)):
        if dates[index] <= dates[index - 1]:
            raise InputError(_("Each date must come after the one before."), ("units", index))


def _check_pressure(p: MultifleetParameters, fleet: Fleet) -> None:
    """Beyond this, the biomass within reach is lost in rounding, and the catch with it."""
    units = max(n for _date, n in fleet.units) if isinstance(fleet.units, list) else fleet.units
    for name in fleet.tactics:
        tactic = p.tactics[name]
        most = max(tactic.catchability.values(), default=0)
        if units * tactic.trips_per_step * most > _MOST_PRESSURE:
            cause = _(
                "With the tactic {name}, units × trips_per_step × catchability is above {most}.",
                name=shown(name),
                most=number(_MOST_PRESSURE),
            )
            raise InputError(cause)


def check_closure(p: MultifleetParameters, closure: Closure) -> None:
    """A closure's areas are fishing tactics, or strata, which stand for their tactics."""
    strata = tactics_by_stratum(p)
    fishing = [name for name, tactic in p.tactics.items() if tactic.kind == "fishing"]
    for name in closure.areas or ():
        if name in p.tactics and name not in fishing and name not in strata:
            raise InputError(_("A non-fishing tactic cannot be closed."), ("areas",))
        require_known(name, [*fishing, *strata], N_("The tactic or stratum"), ("areas",))
        if name in fishing and strata.get(name, [name]) != [name]:
            cause = _("{name} names both a tactic and a stratum: rename one.", name=shown(name))
            raise InputError(cause, ("areas",))


def warnings(p: MultifleetParameters, settings: Settings) -> Iterator[str]:
    """Values that do nothing. They are allowed, since a `*` in a name easily reaches them."""
    tactics = p.tactics.items()
    available = {name for fleet in p.fleets.values() for name in fleet.tactics}
    cases = {
        N_("No fleet has these tactics: {names}."): [n for n in p.tactics if n not in available],
        N_("These tactics make no trips, so their cost has no effect: {names}."): [
            name for name, t in tactics if t.trip_cost and not t.trips_per_step
        ],
        N_("These fishing tactics catch nothing: {names}."): [
            name for name, t in tactics if t.kind == "fishing" and not t.catchability
        ],
        N_("These tactics have an inaccessible share of a stock that they never catch: {names}."): [
            name
            for name, t in tactics
            if any(share and s not in t.catchability for s, share in t.inaccessible_share.items())
        ],
        N_("The dates of these fleets' sizes all come after the end of the run: {names}."): [
            name
            for name, fleet in p.fleets.items()
            if isinstance(fleet.units, list) and fleet.units[0][0] >= settings.last_year + 1
        ],
    }
    yield from (_(message, names=listed(names)) for message, names in cases.items() if names)
    if p.export_price_multiplier != 1 and not any(stock.exported for stock in p.stocks.values()):
        yield _("No stock is exported, so export_price_multiplier has no effect.")
