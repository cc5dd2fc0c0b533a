"""Private: the evidence for and against each suspect."""
