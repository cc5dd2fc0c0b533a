"""The check of a secret that goes into an HTTP header."""

from pydantic import SecretStr


def header_value(secret: SecretStr) -> SecretStr:
    """Trims the secret. Raises ValueError for what HTTP libraries would refuse, and quote."""
    value = secret.get_secret_value().strip()
    if not (value.isascii() and value.isprintable()):
        raise ValueError("a header takes one line of ASCII text")
    # The secret itself is kept where it can be, since it may follow its file.
    return secret if value == secret.get_secret_value() else SecretStr(value)
