"""The verdict, and its wording."""
