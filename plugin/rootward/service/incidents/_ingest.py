"""Takes a webhook in."""

import time
from dataclasses import dataclass

from rootward.model import Notification
from rootward.service.incidents._diagnosing import Diagnostician
from rootward.service.incidents._grouping import file
from rootward.service.publishing import Publisher
from rootward.service.store import Database


@dataclass(frozen=True)
class Reception:
    database: Database
    diagnostician: Diagnostician
    publisher: Publisher
    shadow: bool = False

    def receive(self, notification: Notification) -> list[str]:
        """Store the alerts and the work they call for, all or nothing. Return their incidents."""
        with self.database.writing() as connection:
            filed = file(connection, notification, time.time(), shadow=self.shadow)
            if filed.grown:
                self.diagnostician.request(connection, filed.grown)
            for incident_id in filed.changed:
                self.publisher.request(connection, incident_id)
        return filed.incident_ids
