"""Geometry: which ballots a box can cast, and from where."""
