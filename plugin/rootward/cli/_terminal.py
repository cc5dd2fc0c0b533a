"""Users' text on a terminal."""


def printable(text: str) -> str:
    """Spell out each character that a terminal would obey instead of showing."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
