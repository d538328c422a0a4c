"""Ballots on demand: each box's best ballot for one sum, or a bound on it, where listing them all would take too long.

In here candidates are in tie-break order, and a ballot is given by `ranks`: each candidate's place, from 0.
"""
