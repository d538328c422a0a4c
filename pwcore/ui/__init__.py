"""The web app. Nothing outside this package imports Streamlit.

`shell` runs one page: `explorer/`, `survey/`, or one of `analysis/` and `theory/`. The modules beside it serve all
pages, and no folder of pages is imported by them or by another. `browser` mounts the scripts in `static/`.
A new page is a `render` function, a file in `pages/` that hands it to `shell.page`, and a line in `shell.SECTIONS`.

A user's work is one value, the `Workspace`. The `Session` holds it, and pages change it through `session` and
`choices`. `keeper` has the browser keep a `Snapshot` of it, and restores it before any page runs. Whatever may take
long runs in `tasks`.
"""
