"""The tree of an output's causes, and the tree of what depends on it."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any, Literal

from halieut.core.documents import leaves, overlap
from halieut.core.errors import dotted, require_known, require_whole
from halieut.core.messages import N_, _
from halieut.core.outputs import unit_text
from halieut.core.parameters import values_in_use
from halieut.core.policies import KINDS
from halieut.core.scenario import Scenario
from halieut.files.scenario_reader import Source, load


@dataclass
class Link:
    """A quantity in a tree. One that is `repeated` has its branches shown elsewhere in the tree."""

    name: str
    kind: Literal["output", "parameter", "policy"]
    label: str
    unit: str = ""
    values: dict[str, Any] = field(default_factory=dict)  # a parameter's, or a policy's terms
    repeated: bool = False
    branches: list["Link"] = field(default_factory=list)


@dataclass(frozen=True)
class Explanation:
    causes: Link
    uses: Link


class _Graph:
    """The declared links, less the parameters and policies that this scenario does not use."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.outputs = {output.name: output for output in scenario._model.outputs}
        self.parameters = {".".join(p): s for p, s in scenario._model.shape.declared()}
        self._values: dict[Any, Any] = {}
        for phase in scenario._phases:
            self._values = dict(leaves(values_in_use(phase.parameters))) | self._values
        self.causes: dict[str, list[str]] = {}
        idle = set()
        for name, output in self.outputs.items():
            own = [f"parameter:{name}" for name in output.parameters.split()]
            declared = (
                output.causes.split() + own + [f"policy:{k}" for k in output.policies.split()]
            )
            self.causes[name] = [c for c in declared if c in self.outputs or self.link(c).values]
            if (
                name not in scenario._model.results
                and own
                and not set(own) & set(self.causes[name])
            ):
                idle.add(name)  # an inner link of an option that is switched off
        self.uses: dict[str, list[str]] = {}
        for name in self.outputs.keys() - idle:
            self.causes[name] = [cause for cause in self.causes[name] if cause not in idle]
        for name in self.outputs:
            for cause in () if name in idle else self.causes[name]:
                self.uses.setdefault(cause, []).append(name)

    def link(self, key: str) -> Link:
        kind, _colon, name = key.rpartition(":")
        currency = self.scenario.currency
        if kind == "policy":
            terms = {
                dotted(("policies", index)): policy.describe(currency)
                for index, policy in enumerate(self.scenario._policies)
                if isinstance(policy, KINDS[name])
            }
            return Link(name, "policy", _(KINDS[name].label), values=terms)
        if kind == "parameter":
            declaration, pattern = self.parameters[name].declaration, tuple(name.split("."))
            assert declaration is not None
            values = {
                dotted(p): v
                for p, v in self._values.items()
                if overlap(pattern, p) and v not in ([], {})
            }
            return Link(
                name,
                "parameter",
                _(declaration.label),
                unit_text(declaration.unit, currency),
                values,
            )
        output = self.outputs[name]
        return Link(name, "output", _(output.label), unit_text(output.unit, currency))

    def tree(self, key: str, edges: dict[str, list[str]], depth: int | None) -> Link:
        """Breadth first, so that each quantity is opened where it is nearest to the root."""
        root = self.link(key)
        opened, queue = {key}, deque([(key, root, 0)])
        while queue:
            key, parent, level = queue.popleft()
            for child in edges.get(key, ()) if level != depth else ():
                parent.branches.append(link := self.link(child))
                if child in opened:
                    link.repeated = bool(edges.get(child))
                else:
                    opened.add(child)
                    queue.append((child, link, level + 1))
        return root


def explain(scenario: Source, output: str, *, depth: int | None = None) -> Explanation:
    """What an output depends on, and what depends on it. A parameter's name works too."""
    if depth is not None:
        require_whole(depth, 1, path=("depth",))
    graph = _Graph(load(scenario))
    if output in graph.outputs:
        key = output
    else:
        keys = tuple(output.split("."))
        same_depth = (name for name in graph.parameters if name.count(".") == len(keys) - 1)
        name = next((n for n in same_depth if overlap(tuple(n.split(".")), keys)), output)
        used = [
            cause.removeprefix("parameter:")
            for cause in graph.uses
            if cause.startswith("parameter:")
        ]
        if name not in graph.parameters:
            require_known(name, [*graph.outputs, *used], N_("The output"))
        key = f"parameter:{name}"
    return Explanation(graph.tree(key, graph.causes, depth), graph.tree(key, graph.uses, depth))
