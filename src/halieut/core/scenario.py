"""A scenario: a model, its parameters, policies and timed changes, and the variants of it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from halieut.core.calendar import Calendar
from halieut.core.changes import Phase, phases
from halieut.core.documents import Document, overlaid, places, plain, split, without
from halieut.core.errors import (
    InputError,
    Origin,
    inside,
    require_at_most,
    require_known,
    shown,
    suggestion,
)
from halieut.core.messages import N_, _, localised
from halieut.core.model import Model
from halieut.core.parameters import Section, values_in_use
from halieut.core.policies import HarvestRule, Policy, policy_document, read_policy, supported_kinds
from halieut.core.settings import Change, Settings
from halieut.core.validation import validate

if TYPE_CHECKING:
    from halieut.core.variation import Variation

MAX_POLICIES = 200
MAX_CHANGES = 1000
MAX_VARIANTS = 200
KEYS = (*Settings.model_fields, "parameters", "remove", "policies", "changes")


@dataclass(frozen=True)
class TableOrigin(Origin):
    """The origin of an edit that read tables, with what was skipped or assumed in them."""

    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """A checked scenario. It never changes: `edit` and `variant` return others."""

    _model: Model[Any, Any, Any]
    _settings: Settings
    _phases: tuple[Phase, ...]
    _policies: tuple[Policy, ...]
    _changes: tuple[Change, ...]
    _source: str = ""
    _others: Mapping[str, "Scenario"] = field(default_factory=dict)
    _table_notes: tuple[str, ...] = ()  # what was skipped or assumed in its linked tables

    @property
    def name(self) -> str:
        return self._settings.name

    @property
    def title(self) -> str:
        return localised(self._settings.title) or _(self._model.title)

    @property
    def model(self) -> str:
        return self._model.name

    @property
    def years(self) -> int:
        return self._settings.years

    @property
    def first_year(self) -> int:
        return self._settings.first_year

    @property
    def seed(self) -> int:
        return self._settings.seed

    @property
    def replicates(self) -> int:
        return self._settings.replicates

    @property
    def currency(self) -> str:
        return self._settings.currency or _("money units")

    @property
    def parameters(self) -> Document:
        """A copy of the parameters in use at the start, defaults included."""
        return values_in_use(self._parameters)

    @property
    def variants(self) -> tuple[str, ...]:
        """The names of the options, this scenario's own first."""
        return (self.name, *self._others)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is allowed but may not be meant, here and in the variants."""
        return tuple(dict.fromkeys(text for one in self._options for text in one._own_warnings()))

    def variant(self, name: str) -> "Scenario":
        """One option, as a scenario of its own."""
        with inside(origin=Origin(self._source)):
            require_known(name, self.variants, N_("The variant"))
        return self._others[name] if name != self.name else replace(self, _others={})

    def edit(self, **keys: Any) -> "Scenario":
        """Override keys as a scenario file would, here and in every variant.

        >>> scenario.edit(years=20, parameters={"gears.trap.bait_cost": 80})
        """
        return edited(self, keys, Origin())

    def to_dict(self) -> Document:
        """This option's keys, as a scenario file would give them with nothing inherited."""
        settings = self._settings.model_dump(mode="json", exclude_none=True)
        return {
            "model": self.model,
            **{key: value for key, value in settings.items() if value not in ("", [], {})},
            "parameters": self.parameters,
            "policies": [policy_document(policy) for policy in self._policies],
            "changes": [
                plain(change.model_dump(exclude_defaults=True)) for change in self._changes
            ],
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and (
            [one.to_dict() for one in self._options] == [one.to_dict() for one in other._options]
        )

    def __hash__(self) -> int:
        return hash((self.model, self.variants))

    def __repr__(self) -> str:
        return f"<Scenario {self.model}, {self.years} years: {', '.join(self.variants)}>"

    @property
    def _parameters(self) -> Section:
        return self._phases[0].parameters

    @property
    def _options(self) -> tuple["Scenario", ...]:
        return (self, *self._others.values())

    @cached_property
    def _calendar(self) -> Calendar:
        return self._model.calendar(self._parameters)

    @cached_property
    def _uncertainty(self) -> "Variation":
        from halieut.core.variation import variation

        return variation(self, self._settings.uncertain)

    def _label(self, name: str) -> str:
        """How reports write the name of an option, a gear or the like."""
        other = self._others.get(name)
        if other and other._settings.title and other._settings.title != self._settings.title:
            return other.title
        labels = (one._settings.labels for one in self._options)
        return localised(next((table[name] for table in labels if name in table), name)) or name

    def _own_warnings(self) -> Iterator[str]:
        yield from self._table_notes
        first, last = self.first_year, self._settings.last_year
        if self._settings.uncertain and self.replicates == 1:
            yield _("With one replicate, the uncertain values are drawn only once.")
        for change in self._changes:
            if change.year > last:
                yield _(
                    "The change of year {year} has no effect: the run ends in year {last}.",
                    year=change.year,
                    last=last,
                )
        for policy in self._policies:
            if not policy.in_force(min(max(policy.from_year or first, first), last)):
                yield _(
                    "The run covers years {first} to {last}, so this has no effect: {policy}.",
                    first=first,
                    last=last,
                    policy=policy.describe(self.currency),
                )
            elif policy.from_year is not None and policy.from_year < first:
                yield _(
                    "from_year = {year} is before the first year, {first}: the policy holds from"
                    " the start.",
                    year=policy.from_year,
                    first=first,
                )
            if (
                isinstance(policy, HarvestRule)
                and policy.assesses
                and policy.fewest_years + policy.delay > self.years
            ):
                yield _(
                    "The run ends before the harvest rule has the years that an assessment needs."
                )
        yield from self._model.warnings(self._parameters, self._settings)


def build(
    model: Model[Any, Any, Any],
    inherited: Document,
    keys: Document,
    source: str,
    table_notes: Iterable[str] = (),
) -> Scenario:
    """Lay `keys` over an inherited document (which may be empty), and check the outcome."""
    for key in keys:
        if key not in KEYS:
            hint = suggestion(key, (*KEYS, "format", "extends", "model", "variants"))
            if key in model.parameters.model_fields:
                hint = _("It belongs under [parameters].")
            raise InputError(f"{_('This key is unknown.')} {hint}", (key,))
    document = inherited | keys
    if isinstance(keys.get("labels"), dict):
        document["labels"] = inherited.get("labels", {}) | keys["labels"]
    settings = validate(Settings, {k: v for k, v in document.items() if k in Settings.model_fields})

    kept = _removed(inherited.get("parameters", {}), _list(keys, "remove", str, 10_000))
    with inside("parameters"):
        given = keys.get("parameters", {})
        if not isinstance(given, dict):
            raise InputError(_("A table is needed, not {value}.", value=shown(given)))
        values, written = overlaid(kept, given)
        parameters = validate(model.parameters, values, written)
        model.check(parameters, settings)

    policies, changes = [], []
    for index, table in enumerate(_list(document, "policies", dict, MAX_POLICIES)):
        with inside("policies", index):
            policies.append(_supported_policy(model, parameters, table))
    for index, table in enumerate(_list(document, "changes", dict, MAX_CHANGES)):
        with inside("changes", index):
            changes.append(validate(Change, table))
    timeline = phases(model, parameters, settings, changes)
    notes = tuple(dict.fromkeys(table_notes))
    scenario = Scenario(
        model, settings, timeline, tuple(policies), tuple(changes), source, _table_notes=notes
    )
    if settings.uncertain:
        with inside("uncertain"):
            scenario._uncertainty  # noqa: B018 - reading it checks it
    return scenario


def edited(scenario: Scenario, keys: Document, origin: Origin) -> Scenario:
    """`Scenario.edit`, with errors blamed on `origin`."""

    def rebuilt(option: Scenario, keys: Document) -> Scenario:
        notes = option._table_notes + (origin.notes if isinstance(origin, TableOrigin) else ())
        return build(option._model, option.to_dict(), plain(keys), option._source, notes)

    with inside(origin=origin):
        first, others = rebuilt(scenario, keys), []
        for name, other in scenario._others.items():
            with inside("variants", name):
                others.append(rebuilt(other, keys | {"name": name}))
        return with_variants(first, others)


def with_variants(scenario: Scenario, others: list[Scenario]) -> Scenario:
    require_at_most(others, MAX_VARIANTS, ("variants",))
    if any(other.name == scenario.name for other in others):
        cause = _("The scenario itself has this name: rename one of the two.")
        raise InputError(cause, ("variants", scenario.name))
    return replace(scenario, _others={other.name: other for other in others})


def _list(document: Document, key: str, kind: type, most: int) -> list[Any]:
    items = document.get(key, [])
    if not isinstance(items, list) or not all(isinstance(item, kind) for item in items):
        if kind is dict:
            raise InputError(_("Write each entry as a table under [[{key}]].", key=key), (key,))
        raise InputError(_("A list of names in square brackets is needed."), (key,))
    require_at_most(items, most, (key,))
    return items


def _removed(parameters: Document, names: list[str]) -> Document:
    with inside("remove"):
        for name in names:
            for path in reversed(places(parameters, split(name))):
                parameters = without(parameters, path)
    return parameters


def _supported_policy(model: Model[Any, Any, Any], parameters: Section, table: Document) -> Policy:
    policy = read_policy(table)
    if policy.kind not in (kinds := supported_kinds(model.policies)):
        cause = _(
            "The policy {kind} has no meaning in the {model} model, which takes: {kinds}.",
            kind=policy.kind,
            model=model.name,
            kinds=", ".join(kinds),
        )
        raise InputError(cause, ("kind",))
    model.check_policy(parameters, policy)
    return policy
