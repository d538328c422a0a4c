"""The algorithms and reductions of "Finding Possible Winners in Spatial Voting with Incomplete Information"."""
