"""Random completions, for `chances`."""
