"""The contract that every model keeps."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from halieut.core.calendar import Calendar
from halieut.core.documents import Document
from halieut.core.figures import Figure
from halieut.core.outputs import Balance, Kept, Output
from halieut.core.parameters import Section
from halieut.core.policies import Policy, Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.settings import Settings
from halieut.core.shapes import Shape, shape_of
from halieut.core.views import View

if TYPE_CHECKING:
    from halieut.core.scenario import Scenario

Parameters = TypeVar("Parameters", bound=Section)
Inputs = TypeVar("Inputs")
State = TypeVar("State")
Coordinates = Mapping[str, Sequence[str] | Sequence[int]]


class Span(NamedTuple):
    """The steps to take, counted from 0 at the start of the run, and where to record them.

    A step's row in an output is `step // main_stride` or `step // breakdown_stride`, by how the
    output is kept. An output that was not asked for has no rows.
    """

    first: int
    end: int
    main_stride: int
    breakdown_stride: int


class Luck(NamedTuple):
    """The randomness of one replicate. It does not depend on the variant or on the workers."""

    seed: int
    replicate: int

    def stream(self, process: str) -> np.random.Generator:
        return np.random.default_rng([zlib.crc32(process.encode()), self.replicate, self.seed])


class Model(ABC, Generic[Parameters, Inputs, State]):
    """Declarations, and two operations: `start` and `advance`.

    All that a run must remember lives in its state, so that it can be cut anywhere.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    parameters: type[Parameters]
    outputs: ClassVar[tuple[Output, ...]]
    records: ClassVar[Any]  # from `records_type(outputs)`
    dimensions: ClassVar[Mapping[str, str]]  # the label of each
    worded_dimensions: ClassVar[tuple[str, ...]] = ()  # whose labels are ours, and translated
    fleet_dimension: ClassVar[str | None] = None  # the one that a policy's `fleets` names
    policies: ClassVar[frozenset[str]]
    balances: ClassVar[tuple[Balance, ...]]
    views: ClassVar[tuple[View, ...]]
    cautions: ClassVar[tuple[str, ...]]  # where not to trust it; printed in every report
    references: ClassVar[tuple[str, ...]]

    @cached_property
    def results(self) -> dict[str, Output]:
        """The outputs that a result can hold, by name."""
        return {output.name: output for output in self.outputs if output.kept is not Kept.NEVER}

    @cached_property
    def shape(self) -> Shape:
        """The kinds, bounds and declarations of the parameters."""
        section: type[Section] = self.parameters
        return shape_of(section)

    @abstractmethod
    def calendar(self, parameters: Parameters) -> Calendar: ...

    @abstractmethod
    def coordinates(self, parameters: Parameters, settings: Settings) -> Coordinates:
        """The labels along each dimension of the outputs."""

    @abstractmethod
    def targets(self, parameters: Parameters) -> Targets: ...

    @abstractmethod
    def check(self, parameters: Parameters, settings: Settings) -> None:
        """Raise InputError for values that are each allowed, but do not fit together."""

    def check_policy(self, parameters: Parameters, policy: Policy) -> None:
        """Raise InputError for a policy that cannot be applied with these parameters."""
        policy.check(self.targets(parameters))

    def is_smooth(self, parameters: Parameters) -> bool:
        """Whether outputs have derivatives in the parameters. With agents, they do not."""
        return True

    def warnings(self, parameters: Parameters, settings: Settings) -> Iterator[str]:
        """What the user should know of values that are allowed."""
        yield from ()

    @abstractmethod
    def inputs(self, parameters: Parameters, settings: Settings) -> Inputs:
        """The parameters as arrays. Replicates share them, so nothing may write to them."""

    @abstractmethod
    def start(self, inputs: Inputs, luck: Luck) -> State:
        """Make the first state."""

    @abstractmethod
    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        """Move the state through the span's steps, in place, and record them."""

    def reproduce(self, example: "Scenario", published: Document) -> Iterator[Figure]:
        """Set an example's published figures beside ours."""
        yield from ()
