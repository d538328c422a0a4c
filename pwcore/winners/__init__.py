"""Counting: margins, rival weights and exact search. Knows no geometry."""
