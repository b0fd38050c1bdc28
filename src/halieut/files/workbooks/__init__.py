"""Scenarios as workbooks, laid out from the declarations alone.

The first sheet is a form: a key and its value on each row. A cell whose value is too large for it
holds `→ SHEET`, and that sheet is a table whose columns have keys. Keys, not positions or labels,
say what a cell means, so rows and columns may move and the labels may be in any language.

`layout` and `options` turn a scenario into `pages`, which `drawing` writes. `sheets` finds the
forms and tables of a file again, and `reader` turns them into a scenario file's keys.
"""
