"""What the reader and the writer of scenario files say of workbooks and uploads."""

from halieut.core.errors import shown
from halieut.core.messages import _


def workbook_suffix() -> str:
    return _("For a workbook, it must end in .xlsx.")


def only_examples(name: str) -> str:
    return _(
        "An uploaded scenario can only extend an example, and {name} is not one.", name=shown(name)
    )
