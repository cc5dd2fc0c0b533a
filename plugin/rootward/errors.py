"""The errors that cross from one layer to another. Apart from the model, which loads numpy."""

from typing import TypeAlias

from pydantic import JsonValue

Receipt: TypeAlias = dict[str, JsonValue]


class InputError(ValueError):
    """Something that a user supplied cannot be read. The message names the cause and the fix."""


class DeliveryError(Exception):
    """An exporter could not publish.

    `retryable` is false when only a person can help, as with a channel that does not exist.
    `retry_after` is the wait in seconds that the other side asked for. `receipt` records the
    part that did succeed, such as one channel of two; the next call gets it as `previous`.
    """

    def __init__(
        self,
        message: str,
        *,
        retryable: bool,
        retry_after: float | None = None,
        receipt: Receipt | None = None,
    ) -> None:
        super().__init__(message)
        self.retryable = retryable
        self.retry_after = retry_after
        self.receipt = receipt
