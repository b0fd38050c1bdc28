"""All that one browser tab holds. It outlives a reload and a change of language."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from halieut.app.draft import Draft
from halieut.core.messages import Language
from halieut.core.result import Result
from halieut.core.scenario import Scenario, with_variants

T = TypeVar("T")

MAX_UNDO = 100


@dataclass
class Session:
    language: Language
    folder: Path  # where runs are saved
    page: str = "start"
    drafts: list[Draft] = field(default_factory=list)  # the last is current; the rest serve to undo
    hidden: set[str] = field(default_factory=set)  # options left out of the results
    kept: dict[str, Scenario] = field(default_factory=dict)
    computed: tuple[tuple[Scenario, ...], Result] | None = None  # and the options that gave it
    _memories: dict[type, Any] = field(default_factory=dict)

    @property
    def draft(self) -> Draft:
        return self.drafts[-1]

    def push(self, draft: Draft) -> None:
        self.drafts = [*self.drafts[-MAX_UNDO:], draft]

    def open(self, scenario: Scenario) -> None:
        self.push(Draft.of(scenario))
        self.hidden.clear()
        self.page = "scenario"

    def shown(self) -> tuple[Scenario, ...]:
        """The options to run: the baseline, the one being edited, and those not hidden."""
        baseline, *others = self.draft.scenario._options
        hidden = self.hidden - {self.draft.name}
        return (baseline, *(one for one in others if one.name not in hidden))

    def to_run(self) -> Scenario:
        baseline, *others = self.shown()
        return with_variants(baseline, others)

    def memory(self, kind: type[T]) -> T:
        """What a page remembers: one instance of its own class, made when first needed."""
        if kind not in self._memories:
            self._memories[kind] = kind()
        memory: T = self._memories[kind]
        return memory
