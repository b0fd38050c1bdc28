"""Set the published figures of the examples beside our own results."""

from dataclasses import dataclass

from halieut.assessment.published import assessment_figures
from halieut.core.errors import require_known
from halieut.core.figures import Figure
from halieut.core.messages import N_, _, localised
from halieut.core.progress import report_progress
from halieut.files.examples import example_data, example_names
from halieut.files.scenario_reader import load


@dataclass(frozen=True)
class Reproduction:
    example: str
    source: str
    note: str
    figures: tuple[Figure, ...]

    @property
    def holds(self) -> bool:
        """Whether every figure agrees, apart from the known differences."""
        return all(figure.agrees or not figure.required for figure in self.figures)


def reproduce(*examples: str) -> list[Reproduction]:
    """Run the named examples, or all that have published figures."""
    published = {
        name: data for name in example_names() if (data := example_data(name, "published.toml"))
    }
    for name in examples:
        require_known(name, published, N_("The example with published figures"))
    chosen = examples or tuple(published)
    reproductions: list[Reproduction] = []
    for name in chosen:
        report_progress(_("Reproducing"), len(reproductions), len(chosen))
        scenario, data = load(name), published[name]
        figures = (*scenario._model.reproduce(scenario, data), *assessment_figures(data))
        reproductions.append(
            Reproduction(name, localised(data["source"]), localised(data["note"]), figures)
        )
    return reproductions
