"""What a result says, in the words and tables of its report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from halieut.app import widgets as w
from halieut.app.figures import Gallery
from halieut.core.messages import _, localised
from halieut.core.result import Result
from halieut.reports.charts import charts_of
from halieut.reports.findings import Cell, Finding, Findings, Listing
from halieut.reports.risks import risk_listing
from halieut.reports.studies.files import charts_in, digest_of
from halieut.reports.theme import Chart
from halieut.reports.wording import option_labels
from halieut.studies.ranking import Ranking


class Summary(NamedTuple):
    """Worked out on a job's thread, and then shown."""

    subject: str
    sentences: Sequence[Finding]
    listings: Sequence[Listing]
    cautions: Sequence[str]
    charts: Sequence[Chart]
    subtitle: str = ""

    def show(self) -> None:
        w.findings(self.sentences)
        if self.charts:
            Gallery(self.subject, self.charts)
        for listing in self.listings:
            w.listing(listing)
        w.cautions(self.cautions)


def _ranked(findings: Findings, labels: dict[str, str]) -> Listing:
    columns, ranks = findings.columns(), findings.ranking.ranks
    headings: list[Any] = [
        Cell(c.label, _("year {year}", year=c.year) + f"\n{c.unit}") for c in columns
    ]
    rows: list[Any] = [
        [f"{rank}. " * (len(ranks) > 1) + labels[name], *(c.cells[name] for c in columns)]
        for name, rank in ranks.items()
    ]
    note = _("Biomass and fishers are means over the year; catch and profit are the year's totals.")
    if len(ranks) > 1:
        note += " " + _(
            "Small figures give the difference from {baseline} in the same year.",
            baseline=labels[findings.ranking.baseline],
        )
    return Listing(findings.heading(), [_("Option"), *headings], rows, note)


def summary_of(result: object, *, with_charts: bool = True) -> Summary:
    """Of runs, or of any study."""
    if not isinstance(result, Result):
        digest = digest_of(result)
        charts = charts_in(digest) if with_charts else []
        return Summary(
            digest.title, digest.findings, digest.listings, digest.cautions, charts, digest.subtitle
        )
    scenario, labels = result.scenario, option_labels(result.scenario)
    findings = Findings(
        Ranking(result), lambda name: _("“{name}”", name=labels[name]), scenario._label
    )
    risks = risk_listing(findings, labels.__getitem__)
    notes = [localised(note) for option in scenario._options for note in option._settings.notes]
    return Summary(
        scenario.title,
        findings.sentences(),
        [_ranked(findings, labels), *filter(None, [risks])],
        [*scenario.warnings, *notes, *map(_, scenario._model.cautions)],
        charts_of(result) if with_charts else [],
    )
