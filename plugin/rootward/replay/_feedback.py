"""Responders' feedback on past incidents, from the service's database."""

from collections import defaultdict
from collections.abc import Iterable

from rootward.config import Settings
from rootward.model import Alert, Truth
from rootward.replay._groups import AlertGroup
from rootward.service import open_read_only

# A webhook's `startsAt` and the first sample of `ALERTS` can be an evaluation or two apart.
_TOLERANCE = 150.0


class StoredFeedback:
    """The true causes that the service has stored, each with an alert of its incident."""

    def __init__(self, labelled: Iterable[tuple[Alert, Truth]] = ()) -> None:
        self._by_name: dict[str, list[tuple[Alert, Truth]]] = defaultdict(list)
        for alert, truth in labelled:
            self._by_name[alert.name].append((alert, truth))

    @classmethod
    def load(cls, settings: Settings) -> "StoredFeedback":
        """Raises `InputError` if there is a database that cannot be read."""
        with open_read_only(settings) as reader:
            records = reader.with_feedback() if reader else []
        return cls((alert, r.truth) for r in records if r.truth for alert in r.incident.alerts)

    def of(self, group: AlertGroup) -> Truth | None:
        for past in group.alerts:
            near = [
                (distance, index, truth)
                for index, (alert, truth) in enumerate(self._by_name.get(past.name, ()))
                if (distance := abs((alert.starts_at - past.starts_at).total_seconds()))
                <= _TOLERANCE
                # A webhook's alert has the external labels too.
                if past.labels.items() <= alert.labels.items()
            ]
            if near:
                return min(near)[2]
        return None
