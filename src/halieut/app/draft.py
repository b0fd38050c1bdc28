"""A scenario as it is being edited: what was typed, and the last version that made sense."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from halieut.core.documents import Document, found_at, merged
from halieut.core.errors import InputError, KeyPath, inside
from halieut.core.messages import _
from halieut.core.parameters import Section, entries
from halieut.core.policies import KINDS
from halieut.core.scenario import Scenario, build, with_variants
from halieut.files.scenario_writer import to_document


class Unread(str):
    """Typed text that is no value. It stays in the draft, with the reason, until it is mended."""

    cause = ""


def with_value(node: Any, path: KeyPath, value: Any) -> Any:
    """A copy with `value` in place of what is at `path`. None takes a key out."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return [*node[:key], with_value(node[key], rest, value), *node[key + 1 :]]
    table = dict(node) if isinstance(node, dict) else {}
    table[key] = with_value(table.get(key), rest, value)
    return {name: item for name, item in table.items() if item is not None}


@dataclass(frozen=True, eq=False)
class Draft:
    """Only `build` sees what was typed, and it opens no file: so a draft can name none."""

    scenario: Scenario  # the last sound one, with all its options
    name: str  # of the option being edited
    document: Document  # that option's keys, as typed
    overrides: Mapping[str, Document]  # how each variant departs from the baseline
    unused: frozenset[KeyPath] = frozenset()  # what the chosen rules ignore
    error: InputError | None = None

    @classmethod
    def of(cls, scenario: Scenario, name: str | None = None) -> "Draft":
        option = scenario.variant(name or scenario.name)
        draft = cls(scenario, option.name, option.to_dict(), _overrides(scenario))
        return replace(draft, unused=frozenset(draft._unused()))

    @property
    def option(self) -> Scenario:
        return self.scenario.variant(self.name)

    def edited(self, edits: Mapping[KeyPath, Any]) -> "Draft":
        document = self.document
        for path, value in edits.items():
            document = with_value(document, path, value)
        draft = replace(self, document=document, error=None)
        draft = replace(draft, unused=frozenset(draft._unused()))
        try:
            return draft._checked()
        except InputError as error:
            if isinstance(typed := found_at(document, error.path), Unread):
                error.cause = typed.cause
            return replace(draft, error=error)

    def with_option(self, option: Scenario, name: str) -> "Draft":
        """Add a variant, and turn to it."""
        if name in self.scenario.variants:
            raise InputError(_("There is already an option with this name."))
        title = self.scenario.to_dict().get("title", "")  # a title of its own would hide its name
        others = [*self.scenario._others.values(), option.edit(name=name, title=title)]
        return Draft.of(with_variants(self.scenario, others), name)

    def without_option(self) -> "Draft":
        others = [one for name, one in self.scenario._others.items() if name != self.name]
        return Draft.of(with_variants(self.scenario, others))

    def _unused(self) -> Iterator[KeyPath]:
        tables: dict[KeyPath, tuple[type[Section], Document]] = {
            ("parameters",): (self.scenario._model.parameters, self.document["parameters"])
        }
        for index, policy in enumerate(self.document["policies"]):
            tables["policies", index] = KINDS[policy["kind"]], with_value(policy, ("kind",), None)
        for place, (section, table) in tables.items():
            try:
                found = entries(section.model_validate(table), place)
                yield from (entry.path for entry in found if not entry.in_use)
            except ValidationError:
                yield from (path for path in self.unused if path[: len(place)] == place)

    def _checked(self) -> "Draft":
        """An edit to the baseline passes to the variants that have no value of their own."""
        keys, model, source = self.document, self.scenario._model, self.scenario._source
        for path in self.unused:
            keys = with_value(keys, path, None)
        option = build(model, {}, with_value(keys, ("model",), None), source)
        complete, others = option.to_dict(), dict(self.scenario._others)
        baseline, overrides = self.scenario, dict(self.overrides)
        if self.name == baseline.name:
            baseline = option
            for name, own in overrides.items():
                with inside("variants", name):
                    others[name] = build(model, complete, own | {"name": name}, source)
        else:
            others[self.name] = option
            overrides |= _overrides(with_variants(baseline, [option]))
        scenario = with_variants(baseline, list(others.values()))
        document = merged(self.document, complete)
        return replace(self, scenario=scenario, document=document, overrides=overrides)


def _overrides(scenario: Scenario) -> dict[str, Document]:
    return dict(to_document(scenario).get("variants", {}))
