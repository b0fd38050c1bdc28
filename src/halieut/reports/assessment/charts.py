"""The charts of an assessment, by section."""

from halieut.assessment.result import Assessment
from halieut.reports.assessment import curves, forecast, history
from halieut.reports.theme import Chart, drawing_quickly


def chart_sections(assessment: Assessment) -> dict[str, list[Chart]]:
    """Under "status", "forecast", "side_by_side", "data" and "checks". Some may be empty."""
    has_stock = bool(assessment._fit.history)
    sections = {
        "status": [history.status_charts, curves.kobe_chart, curves.profile_chart] * has_stock,
        "forecast": [forecast.forecast_charts],
        "side_by_side": [curves.alternatives_chart],
        "data": [history.data_charts, curves.equilibrium_charts],
        "checks": [history.fit_charts, history.retrospective_charts],
    }
    with drawing_quickly():
        return {
            section: [chart for draw in drawers for chart in draw(assessment)]
            for section, drawers in sections.items()
        }
