"""Pictures and summaries of scenarios and plans.

Import from the submodules, so that the command line does not wait for Plotly to load:
`summary`, `palette`, `borders`, `maps`, `curves`, `improvement`, `replay` and `deck`.
"""

__all__ = ["borders", "curves", "deck", "improvement", "maps", "palette", "replay", "summary"]
