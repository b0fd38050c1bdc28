"""The table of risks, for a comparison with replicates."""

from halieut.core.messages import _, number, percent
from halieut.reports.findings import Findings, Listing
from halieut.reports.wording import Naming, scale_for, with_unit
from halieut.studies.risks import biomass_limit, risks


def risk_listing(findings: Findings, name_option: Naming = str) -> Listing | None:
    ranking, scenario = findings.ranking, findings.ranking.result.scenario
    if (
        ranking.result.data.sizes["replicate"] == 1
        and "quota" not in ranking.result.data
        and scenario._settings.biomass_limit is None
    ):
        return None
    table, declared = risks(ranking), scenario._model.results

    def amounts(column: str, label: str, output: str) -> tuple[str, list[str]]:
        scale = scale_for(declared[output], table[column], scenario.currency)
        return with_unit(label, scale.unit), list(map(scale.write, table[column]))

    def shares(column: str, label: str) -> tuple[str, list[str]]:
        return label, [percent(share) if share >= 0 else "–" for share in table[column]]

    columns = [(_("Option"), [name_option(name) for name in table.index])]
    notes = [
        _("Low biomass: at least one year under {limit} t.", limit=number(biomass_limit(ranking)))
    ]
    if scenario._settings.biomass_limit is None:
        notes.append(_("That is half of the first year's; set biomass_limit to choose another."))
    if len(table) > 1:
        columns += [
            shares("chance_best", _("Chance of being best")),
            amounts("worst_regret", _("Worst regret"), ranking.ranked_by),
        ]
        notes.append(
            _(
                "Best, and regret, go by the mean over all years of {quantity}, with the same"
                " luck for each option.",
                quantity=_(declared[ranking.ranked_by].label).lower(),
            )
        )
    columns += [
        shares("chance_below_limit", _("Risk of low biomass")),
        amounts("mean_catch", _("Mean catch"), "catch"),
        shares("catch_variability", _("Yearly change in catch")),
    ]
    if "mean_profit" in table:
        columns.append(amounts("mean_profit", _("Mean profit"), "profit"))
    if "failed_assessments" in table:
        columns.append(
            (
                _("Failed assessments"),
                [
                    _("{count} of {total}", count=number(failed), total=number(made))
                    for failed, made in zip(
                        table["failed_assessments"], table["assessments"], strict=True
                    )
                ],
            )
        )
        notes.append(_("After a failed assessment, the last quota is kept."))
    headings, cells = zip(*columns, strict=True)
    return Listing(_("Risks"), headings, list(zip(*cells, strict=True)), " ".join(notes))
