"""From a rule's conditions to verdicts: puts the questions to the search, and turns its answers into proofs."""
