"""Which ballots a box can cast, which is its best, and from where."""
