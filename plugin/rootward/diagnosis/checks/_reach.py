"""How much of the alerted series does the component account for?"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding, log_of


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        yield Finding(candidate, "reach", log_of(candidate.reach))
