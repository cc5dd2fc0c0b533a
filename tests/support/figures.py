"""Reads a report as a person would, and checks each figure and time against the snapshot.

It shares no code with the diagnosis. A figure in a sentence that no rule here reads is a fault.
"""

import re
from datetime import UTC, datetime

import numpy as np

from rootward.model.signals import plain_words

AMOUNT = r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?(?: ms| s| [KMG]iB| B| cores|%|/s|[GM])?"
CLOCK, SPAN = r"\d\d:\d\d UTC(?: on \w{3} \d+)?", r"\d+ (?:s|min)"
PERIOD = rf"(?:at {CLOCK}|from {CLOCK} to {CLOCK})"
SUBJECT = r"[Tt]he (?:(?! the ).)+?"
SCALES = {" ms": 1e-3, " KiB": 2**10, " MiB": 2**20, " GiB": 2**30, "%": 0.01, "G": 1e9, "M": 1e6}
RULES = []


def faults(report, snapshot):
    """Each sentence that the snapshot does not bear out, with the reason."""
    first = report.suspects[0] if report.suspects else None
    told = [(report.summary, first), *((text, None) for text in report.gaps)]
    told += [(each.reason, None) for each in (*report.cleared, *report.outranked)]
    told += [(each.why_not_first, each) for each in report.suspects if each.why_not_first]
    told += [(each.text, suspect) for suspect in report.suspects for each in suspect.evidence]
    told += [(each.sentence, None) for each in report.also_moved]
    reader = Reader(report, snapshot)
    found = [f"{fault}: {text}" for text, suspect in told for fault in reader.read(text, suspect)]
    # Pages and Slack show each time in the reader's zone, so the report must have its instant.
    own = " ".join({text for text, _ in told} - {gap.text for gap in snapshot.gaps})
    known = {text for text, at in report.times.items() if reader.clock(at.timestamp()) == text}
    return found or [f"No instant for {time}" for time in set(re.findall(CLOCK, own)) - known]


def rule(pattern):
    """Registers a check. It gets the pattern's groups, and returns whether they are true."""
    return lambda check: RULES.append((re.compile(pattern), check)) or check


class Reader:
    def __init__(self, report, snapshot):
        self.report, self.snapshot, self.times = report, snapshot, snapshot.times
        self.clocks = np.array([self.clock(each) for each in snapshot.times])
        self.suspect = None
        names = {n for kpi in snapshot.series for s in (kpi.service, kpi.caller) for n in spelt(s)}
        names |= {n for call in snapshot.calls for each in call for n in spelt(each)}
        names |= {each.value for each in snapshot.slices}
        names |= {each.name for each in snapshot.other_alerts}
        names |= {text for each in snapshot.changes for text in (each.detail, each.previous)}
        names |= {n for each in snapshot.other_metrics for n in (each.name, each.service.name)}
        names = sorted((n for n in names if re.search(r"\d", n)), key=len, reverse=True)
        # Names, percentiles and the length of a list are no measurements.
        words = [*map(re.escape, names), r"p\d[\d.]*", r"and \d+ more"]
        self.words = re.compile(rf"(?<!\w)(?:{'|'.join(words)})(?!\w)", re.IGNORECASE)

    def clock(self, at):
        """A time on another day than the last sample's has its date."""
        moment, today = (datetime.fromtimestamp(round(t), UTC) for t in (at, self.times[-1]))
        day = f" on {moment:%b} {moment.day}" * (moment.date() != today.date())
        return f"{moment:%H:%M} UTC{day}"

    def read(self, text, suspect):
        found = OTHER_METRIC.match(text)
        if found and any(each.name == found[2] for each in self.snapshot.other_metrics):
            if not a_series_outside_the_presets(self, *found.groups()):
                yield "Not a series outside the presets"
            text = text[found.end() :]
        self.suspect, unread = suspect, text
        for pattern, check in RULES:
            for found in pattern.finditer(text):
                if not check(self, *found.groups()):
                    yield f"Not {check.__name__.replace('_', ' ')}"
                for start, end in map(found.span, range(1, pattern.groups + 1)):
                    unread = (
                        unread[:start] + " " * (end - start) + unread[end:] if end > 0 else unread
                    )
        if re.search(r"\d", self.words.sub("", unread)):
            yield "A figure that cannot be checked"

    def series(self, subject):
        """The KPI that the words name, and its values. None if they fit none, or several."""
        found, subject = [], subject[4:].removesuffix(" as a whole")
        for kpi, values in self.snapshot.series.items():
            if kpi.service.name not in subject and kpi.service.name != kpi.signal:
                continue
            owners = [f" {link} {name}" for link in ("of", "in") for name in spelt(kpi.service)]
            if kpi.caller:
                pairs = ((a, b) for a in spelt(kpi.caller) for b in spelt(kpi.service))
                owners = [f" of calls from {a} to {b}" for a, b in pairs]
            elif kpi.service.name == kpi.signal:
                owners = [""]
            if subject in (self.snapshot.signal(kpi.signal).label + each for each in owners):
                found.append((kpi, values))
            elif subject in (plain_words(kpi.signal) + each for each in owners):
                found.append((kpi, values / 100 if np.nanmax(values) > 1 else values))
        return found[0] if len(found) == 1 else (None, None)

    def at(self, time):
        return np.flatnonzero(self.clocks == time)

    def stretches(self, period):
        """A time is given to the minute, so a period may begin and end on several samples."""
        ends = re.findall(CLOCK, period)
        return [slice(a, b + 1) for a in self.at(ends[0]) for b in self.at(ends[-1]) if a <= b]

    def onsets(self):
        """The suspect's onset, and the samples at which its evidence says that something moved."""
        texts = (each.text for each in self.suspect.evidence)
        told = (re.search(rf"(?:rose|fell|stopped) .*?at ({CLOCK})", text) for text in texts)
        samples = [self.at(found[1]) for found in told if found][:1]
        return np.append(self.times[samples[0]] if samples else [], self.suspect.onset.timestamp())

    def own(self, table):
        """The rows of the suspect."""
        names = {self.suspect.service, self.suspect.node, *self.suspect.slice.values()}
        return {kpi: values for kpi, values in table.items() if kpi.service.name in names}

    def changes(self, *kinds):
        own = (each for each in self.snapshot.changes if each.service.name == self.suspect.service)
        return [each for each in own if not kinds or each.kind in kinds]


def spelt(service):
    return [service.name, f"{service.namespace}/{service.name}"] if service else []


def number(amount):
    digits, unit = re.fullmatch(r"(-?[\d,.]+(?:e[-+]\d+)?)(.*)", amount).groups()
    return float(digits.replace(",", "")) * SCALES.get(unit, 1)


def reads(values, amount):
    """Whether any of the values is that amount, to its three digits."""
    return bool(np.isclose(values, number(amount), rtol=0.0051, atol=1e-9).any())


def lasts(seconds, span):
    count, unit = span.split()
    scale = 60 if unit == "min" else 1
    return bool((np.abs(np.asarray(seconds) - int(count) * scale) <= scale / 2 + 0.5).any())


def average(values):
    seen = values[np.isfinite(values)]
    return seen.mean() if len(seen) else np.nan


OTHER_METRIC = re.compile(
    rf"(?:The (rate|mean) of )?([^\s{{]+)(?:\{{.*\}})? in (\S+) (?:rose|fell) from ({AMOUNT})"
    rf" to ({AMOUNT})(?:, of at most ({AMOUNT}),)? at ({CLOCK})"
)


def a_series_outside_the_presets(self, form, name, service, before, after, limit, time):
    return any(
        (metric.name, metric.form) == (name, form or "gauge")
        and service in spelt(metric.service)
        and reads(np.nan_to_num(values[: self.at(time)[-1]]), before)
        and reads(values[self.at(time)], after)
        and (not limit or reads(metric.limit, limit))
        for metric, values in self.snapshot.other_metrics.items()
    )


LEVEL = (
    rf" to (?:at least )?({AMOUNT})(?:, (?:over its limit of|of at most) ({AMOUNT}),)? at ({CLOCK})"
)


@rule(rf"({SUBJECT}) (rose|fell) from ({AMOUNT}){LEVEL}(?: and{LEVEL})?")
def the_levels_at_those_times(self, subject, verb, usual, *levels):
    kpi, values = self.series(subject)
    if not kpi or not len(onset := self.at(levels[2])):
        return False
    # Where requests were counted and no failure was, none failed.
    is_true = reads(np.nan_to_num(values[: onset[-1]]), usual)
    for level, limit, time in (levels[:3], levels[3:]):
        if level:
            is_true &= reads(values[self.at(time)], level)
            is_true &= (number(level) - number(usual)) * (1 if verb == "rose" else -1) >= 0
            is_true &= not limit or reads(self.snapshot.limit(kpi), limit)
    return is_true


@rule(rf"^({SUBJECT}) (?:rose|fell) from ")
def said_to_be_of_all_versions(self, subject):
    kpi, _ = self.series(subject)
    is_of_one = kpi and self.suspect and kpi.service.name == self.suspect.service
    return not (is_of_one and "version" in self.suspect.slice) or subject.endswith("as a whole")


@rule(
    rf"at ({CLOCK})(?: and to .*? UTC(?: on \w+ \d+)?)?(?:; that began|,) ({SPAN})"
    r" (after this|before this|later|earlier)"
)
def so_far_apart(self, time, span, order):
    apart = np.subtract.outer(self.times[self.at(time)], self.onsets())
    return lasts(apart if order in ("after this", "later") else -apart, span)


@rule(rf"({SUBJECT}) stopped being reported at ({CLOCK})")
def missing_then(self, subject, time):
    kpi, values = self.series(subject)
    return kpi and np.isnan(values[self.at(time)]).any()


@rule(rf"(\S+) stopped answering (?:its exporter|scrapes) at ({CLOCK})")
def down_then(self, name, time):
    rows = (
        v for k, v in self.snapshot.series.items() if k.signal == "up" and name in spelt(k.service)
    )
    return any((values[self.at(time)] == 0).any() for values in rows)


@rule(rf" since ((?>{CLOCK}))(?!:)")
def an_onset_that_the_evidence_shows(self, time):
    began = (each for each in self.report.suspects if self.clock(each.onset.timestamp()) == time)
    return any(time in said.text for each in began for said in each.evidence)


@rule(rf"the trouble at .*, which dates from ({CLOCK})")
def after_the_onset(self, time):
    return (self.times[self.at(time)] > self.onsets().min()).any()


@rule(rf"is ([\d.]+)× its usual level(?: since ({CLOCK}))?")
def that_multiple_of_the_traffic(self, factor, time):
    for suspect in self.report.suspects:
        if suspect.kind == "traffic" and time == self.clock(suspect.onset.timestamp()):
            values = self.snapshot.series[suspect.reading.kpi]
            during = self.times >= suspect.onset.timestamp()
            # The surge may be over, and the usual level is a forecast.
            means = np.nancumsum(values[during]) / np.maximum(
                np.isfinite(values[during]).cumsum(), 1
            )
            low, high = np.nanquantile(values[~during], [0.05, 0.95])
            return (
                (means >= (float(factor) - 0.05) * low) & (means <= (float(factor) + 0.05) * high)
            ).any()
    return False


@rule(rf"\(({AMOUNT})(?:(?: of|, over its limit of) ({AMOUNT}))?\) since")
def that_much_in_use(self, used, limit):
    return any(
        reads(self.snapshot.series[each.reading.kpi][self.times >= each.onset.timestamp()], used)
        and (not limit or reads(self.snapshot.limit(each.reading.kpi) or np.nan, limit))
        for each in self.report.suspects
        if each.reading
    )


@rule(
    rf"Only \w+ (.+) uses more: ({PERIOD}), its share of ({SUBJECT}) averaged ({AMOUNT}),"
    rf" and any other's at (most) ({AMOUNT})"
)
@rule(
    rf"Only \w+ (.+) is affected: ({PERIOD}), ({SUBJECT}) averaged ({AMOUNT}) there,"
    rf" and at (most|least) ({AMOUNT})"
)
def the_averages_of_the_slices(self, name, period, subject, level, bound, others):
    def alike(a, b):
        return a.key == b.key or {a.key, b.key} == {"job", "workload"}

    kpi, _ = self.series(subject)
    slices = {part: values for part, values in self.snapshot.slices.items() if part.kpi == kpi}
    for own in (part for part in slices if part.value == name):
        for span in self.stretches(period):
            rest = [average(v[span]) for p, v in slices.items() if alike(p, own) and p != own]
            worst = (np.fmax if bound == "most" else np.fmin).reduce(rest)
            if reads(average(slices[own][span]), level) and reads(worst, others):
                return True
    return False


@rule(
    rf"Side by side ({PERIOD}), ({SUBJECT}) averaged ({AMOUNT}) in the new version and ({AMOUNT})"
)
def within_what_the_slices_read(self, period, subject, *amounts):
    kpi, _ = self.series(subject)
    rows = np.array([values for part, values in self.snapshot.slices.items() if part.kpi == kpi])
    return any(
        all(
            0.99 * np.nanmin(rows[:, span]) <= number(a) <= 1.01 * np.nanmax(rows[:, span])
            for a in amounts
        )
        for span in self.stretches(period)
    )


@rule(rf"^(.*?) ({SPAN}) (before|after) the onset")
def a_change_at_that_time(self, clause, span, order):
    found = (
        c
        for c in self.changes()
        if any(c.clause(n).lower() == clause.lower() for n in spelt(c.service))
    )
    return any(
        lasts((self.onsets() - c.at) * (1 if order == "before" else -1), span) for c in found
    )


@rule(r"a rollback would restore (.+)\.$")
def still_to_be_rolled_back(self, version):
    last = max((c for c in self.changes("rollout") if c.detail), key=lambda each: each.at)
    return last.previous == version and last.until is None


@rule(rf"; (.*?) (was restored|again|was last seen) at ({CLOCK})")
def what_followed_the_change(self, what, how, time):
    if how == "was last seen":
        return any(c.until and self.clock(c.until) == time for c in self.changes())
    return any(self.clock(c.at) == time and c.detail in what for c in self.changes())


@rule(rf"restarted (\d+) times in the last ({SPAN})")
def so_many_restarts(self, count, span):
    ago = self.times[-1] - np.sort([each.at for each in self.changes("restart", "oom_kill")])
    # The restarts that a change brought are not counted.
    return lasts(np.maximum(ago, self.snapshot.step)[: max(len(ago) - int(count) + 1, 0)], span)


@rule(rf"the alert (\S+) on .* was met as early as ({CLOCK})")
def when_the_other_alert_began(self, name, time):
    return time in [self.clock(a.since) for a in self.snapshot.other_alerts if a.name == name]


@rule(rf"certificate of .* expired ({SPAN}) ago")
def the_end_of_the_certificate(self, span):
    rows = self.own(self.snapshot.series).items()
    return any(lasts(self.times[-1] - v, span) for k, v in rows if k.signal == "certificate_expiry")


@rule(rf"likely blocker, (has been|was) open for ({SPAN})")
def the_age_of_the_transaction(self, tense, span):
    rows = (v for k, v in self.own(self.snapshot.series).items() if k.signal == "transaction_age")
    return any(lasts(v[np.isfinite(v)][-2 if tense == "has been" else 0 :], span) for v in rows)


@rule(r"in the metrics of (\d+) (?:service|component)")
def so_many_components(self, count):
    seen = {k.service for k, v in self.snapshot.series.items() if np.isfinite(v).any()}
    everything = len(seen | self.snapshot.screened.keys())
    # Those with too short a history are not counted, and a gap says so.
    is_short = any(gap.startswith("Too few samples") for gap in self.report.gaps)
    return int(count) == everything or (is_short and int(count) < everything)


@rule(
    rf"^(\S+) (?:logs|leaves out) .* since ({CLOCK}): ([\d,]+) lines? seen"
    r"(?:.* about ([\d,]+) expected)?"
)
def so_many_lines(self, name, time, lines, expected):
    log = next(log for service, log in self.snapshot.logs.items() if name in spelt(service))
    starts = [
        at
        for at in range(int(log.spans[0][0]) // 10 * 10, int(log.spans[-1][1]), 10)
        if self.clock(at) == time
    ]
    for pattern in log.patterns:
        for start in starts:
            since = np.cumsum([0, *(count for at, count in pattern.counts if at >= start)])
            # No more can be expected than the pattern's busiest bin so far would give.
            busiest = max((count for at, count in pattern.counts if at < start), default=0)
            most = busiest * (log.spans[-1][1] - start + 10) / 10
            if number(lines) in since and (not expected or number(expected) <= most):
                return True
    return False
