"""Four questions beyond yes and no: under which rule, how likely, how fragile, and where to stand."""
