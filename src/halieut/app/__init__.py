"""The local web app.

`server` listens behind `guard`, and gives each browser tab a `Session` (what it holds) and a `Tab`
(how it acts). `shell` frames the `pages`. A `Draft` is the scenario being edited, which `forms` and
`grids` lay out from the declarations. `web/` holds what runs in the browser.
"""
