"""The web app. Nothing outside this package imports Streamlit.

`shell` runs one page: `explorer/`, `survey/`, or one of `analysis/` and `theory/`. The modules beside it serve all
pages and import none of them.

A user's work is one value, the `Workspace`. The `Session` holds it, and pages change it through `session` and
`choices`. `keeper` has the browser keep a `Snapshot` of it, and restores it before any page runs. Whatever may take
long runs in `tasks`.
"""
