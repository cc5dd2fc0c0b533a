"""Private: the verdict, and its wording."""
