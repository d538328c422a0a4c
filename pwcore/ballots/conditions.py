"""The former place of `pwcore.conditions`."""

from pwcore.conditions import Condition, Sum, Total, as_lead, combined, lead, matrix_of, opposite, values_of

__all__ = ["Condition", "Sum", "Total", "as_lead", "combined", "lead", "matrix_of", "opposite", "values_of"]
