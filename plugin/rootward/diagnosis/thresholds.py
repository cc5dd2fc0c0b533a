"""Every threshold of the diagnosis, by step. The fitted weights are in `weights.json`.

A comment gives the unit, then the reason. A *belief* runs from 0 to 1, and a *discount* is what is
left of one. A *residual* is the log ratio of a series to its baseline. A `HALF_` value is where a
belief that grows with that measure reaches one half.
"""

from math import log

# --- Several steps ---

CONVINCING = 0.5  # Belief: likelier than not.
PLAUSIBLE = CONVINCING / 2  # Belief: enough to count beside a convincing anomaly.
PERCEPTIBLE = 0.1  # Belief: less is noise; more is weighed, never cut off.
AMBIGUOUS = 0.6  # Discount: silence, or an unknown signal, is as likely an effect as a cause.
DOUBTFUL = AMBIGUOUS**2  # Discount: an unknown signal fell, or a resource still has room.
NEARLY_ALL = 0.7  # Share: measured parts fall short of one even when they are all there is.
SUBSTANTIAL = 0.3  # Share: explains an effect, as rates and percentiles measure so roughly.
NEGLIGIBLE = 0.05  # Share: a cause that covers less of an effect gets no edge.
MARKED_RESIDUAL = log(2)  # Residual: chance, or the mix of requests, seldom doubles a series.
EXTREME_RESIDUAL = log(10)  # Residual: ordinary work, such as a batch job, seldom gets here.
NORMAL_SIGMAS = 3  # Sigmas: the normal range, either way.
HABIT_PRECEDENTS = 3  # Episodes: one or two may be earlier faults, but more are a habit.
UNAFFECTED_RISE = 0.25  # Share of the worst replica's or version's rise: no more is well.
USUAL_LOOKBACK = 600.0  # Seconds: an unknown rule's `for` and rate window, five minutes each.

# --- Normalizing ---

SUCCESS_QUANTILE = 0.75  # Quantile: where a success ratio is read, to be clear of the incident.
SUCCESS_LEVEL = 0.9  # Share of 1 or 100: a success ratio is mostly above it.
COUNTER_RISES = 0.9  # Share of steps: a counter falls only on a reset, a gauge half the time.
COUNTER_FEWEST_RISES = 20  # Steps: fewer may be a gauge that happens to climb.
NAMED_COUNTER_RISES = 2  # Rises to each fall: enough when the name says that it is a counter.
DIRECTION_SAMPLES = 3  # Samples before an alert: they show which way its series went.
DIRECTION_QUANTILE = 0.1  # Quantile of its earlier half: below it, an alerted series fell.

# --- The window ---

FEWEST_HISTORY = 4  # Samples: the least that a window leaves for the baselines.
FEWEST_AFTERMATH = 5  # Samples after the alert: a cause may show this late.
USUAL_WINDOW, LONGEST_WINDOW = 0.25, 0.75  # Shares of the samples before the alert.
LOOKBACK_MARGIN = 2  # Samples: a rule is evaluated out of step with the scrapes.
ONSET_BLUR = 0.25  # Share of the window: a longer rate window blurs onsets more.
LEAST_ONSET_BLUR, MOST_ONSET_BLUR = 2, 5  # Samples: the bounds of that.

# --- Baselines ---

SIGMA_FLOOR = 0.05  # Residual: a smaller move is noise, however steady the series was.
BLIP_SIGMA_FLOOR = 0.25  # Residual: where zero is usual, one blip then stays in range.
WIDEST_SIGMA = 10  # Residual: keeps a normal range finite.
FEWEST_BLIPS = 3  # Blips: one or two may be strays that a counter's reset left.
USUAL_ZEROS = 0.1  # Share of the history: with more zeros, a series has blips and no level.
LEVEL_OFFSET = 0.02  # Share of the median: added before the logarithm, so that zero has one.
BLIP_OFFSET = 0.1  # Share of the highest sample: the same, where zero is usual.
TOLERATED_ERRORS = 0.001  # Error ratio: even a strict objective allows it.
HIGHEST_RATIO = 1.5  # Errors that exceed it are percentages or counts; a ratio overshoots less.
FEWEST_TO_ADAPT = 10  # Samples: a new level must last this long to become the baseline.
RECOVERY_SAMPLES = 5  # Samples at the history's end: they show that an earlier fault is over.
FEWEST_NORMAL = 10  # Samples outside earlier incidents: with fewer, only their peaks are dropped.
INCIDENT_PEAK = 2.0  # Times the median: such a peak.
ROWS_AT_A_TIME = 1000  # Series: few enough that fitting them takes little memory.

# --- Anomalies ---

SCREENING_SIGMAS = 2  # Sigmas: a series that stays within them is not worth decoding.
ALERTED_BENEFIT = 2.0  # Factor on its sigmas: the alert is itself evidence that a series moved.
HALF_SIGMAS = 4  # Sigmas: just outside the normal range is still often noise.
HALF_RESIDUAL = log(1.25)  # Residual: a smaller change seldom matters, however clear.
HALF_SAMPLES = 1.1  # Samples: a single one is as likely a glitch.
HALF_FAILURES = 2  # Failed requests: at low traffic, one makes a large ratio.
ONSET_LEVEL = 0.3  # Share of its eventual residual: there an anomaly has begun.
FILLING_ONSET_LEVEL = 0.1  # Share: the same for a resource or a queue, which fills gradually.
PRECEDENT_SIZE = 0.7  # Share of the residual: an earlier run that reached it is comparable.
PRECEDENT_LENGTH = 1 / 3  # Share of the samples: and it is a precedent if it lasted this long.
CALM_BEFORE_BURSTS = 3  # Times their longest period: after such a calm, bursts are one fault.

# --- Limits, leaks and outages ---

FULL = 0.95  # Share of a limit: the rest is often reserved, or in use between two scrapes.
HABITUALLY_FULL = 0.5  # Share of the history: what was full for longer is meant to be.
NEARLY_FULL = 0.85  # Share of a limit: steady growth is no longer harmless.
LEAK_PARTS = 8  # Parts of the range: a leak rises through the later half of them.
LEAK_GROWTH = 1.2  # Factor: by which it rises in all.
LEAK_NOISE = 0.1  # Share: a smaller dip ends no leak, and a smaller rise begins none.
COLLAPSED_TRAFFIC = 0.1  # Share of the baseline: health checks and stragglers still arrive.
SCRAPED_SERIES = 0.25  # Share of all series: if no more have a sample, the scrape is missing.
HABITUALLY_MISSING = 0.1  # Share of the history: a series with more holes says nothing by one.
SHORTEST_OUTAGE = 2  # Samples: one is a missed scrape.
VANISHED_PROCESS = 0.9  # Belief: a failed scrape says that it is gone; a hole only suggests it.
VANISHED_STORE = 0.75  # Belief: its series also vanish when only its exporter stops.
MOSTLY_FAILING = 0.5  # Error ratio: below it, something is alive to answer.

# --- Logs ---

LOG_NOISE = 0.4  # Belief: among hundreds of patterns, some are always this odd.
LOG_PRECEDENT_SIZE = 0.6  # Share of the shift: an earlier window that went so far is a precedent.
HALF_LOG_HABIT = 0.4  # Share of the time: precedents that fill it are a habit, however few.
UNSEEN_LINES = 0.5  # Lines in the history: a pattern that it lacks may only be rare.
HALF_ERROR_SURPRISE = 3  # Powers of ten: the odds against so many lines by chance.
HALF_ERROR_RESIDUAL = log(4)  # Residual: the rate of a usual error varies widely.
HALF_ERROR_BINS = 2.5  # Bins, each as the root of its lines: one failure may log several.
HALF_ERROR_LULL = 5  # Lines that were due since the last one: the error is over.
STOPPED_LINES = 0.6  # Share of the lines due: it stopped in one of two replicas or branches.
SHORTFALL_LINES = 0.8  # Share of the lines due: below it, a shortfall grows.
SURPLUS_LINES = 4  # Lines: such a surplus ends a shortfall.
FEWEST_MISSED_LINES = 3  # Lines: a smaller shortfall is chance.
FEWEST_ROUTINE_LINES = 20  # Lines: a rarer pattern has no pace to fall behind.
LINES_UNDER_WAY = 2  # Lines: by these, even patterns in lockstep differ at a window's ends.
LOCKSTEP_VARIANCE = 0.25  # Share of the count: lines of unrelated requests vary by all of it.
HALF_STOP_HISTORY = 2  # Windows: a shorter history hardly shows what is usual.
COMPANIONS = 3  # Patterns: those most like a routine one set its pace.
COMPANION_LIKENESS = 0.7  # Cosine of the counts: less does not keep pace.
STOP_BY_FAILED_CALLS = 0.7  # Share of a stop: explained if a call failed for each missing line.
LOG_UNRELATED = 0.5  # Discount: no known call leads there from the alert.
LOG_PASSED_ON = 0.3  # Discount: a dependency shows trouble too.

# --- The causal graph's vertices and sizes ---

PEER_STRENGTH = 0.5  # Share of the strongest one's belief: a weaker anomaly has no say.
SURGE_RESIDUAL = log(1.5)  # Residual: traffic varies by less without harm.
MOST_GUESSED = 20  # Services: without a call graph, each is compared with all in trouble.
ALL_REQUESTS = 0.97  # Share: the two ends of a call count its requests this much alike.
USUAL_CALLS = 2.0  # Calls to each request: allowed for where no metric counts them.
MOST_CALLS = 10.0  # Calls to each request: the slow ones may make this many.
PERCENTILE_LEVERAGE = 10  # Factor: a tenth of the requests can set a percentile.
UNPROVEN_SHARE = 0.7  # Discount: the sizes only allow a share, and do not show it.
FALLEN_LEVEL = 0.7  # Share of the baseline: below it, a series has clearly fallen.
UNAWAITED_DELAY = 3.0  # Times the caller's delay: it cannot be waiting for such a call.

# --- Its edges ---

EQUAL_RESIDUALS = log(1.15)  # Residual: two that are this close count as equal.
DISTINCT_RESIDUALS = log(1.3)  # Residual: two that are this far apart clearly differ.
CALLEE_LATENCY = 0.67  # Share of another's usual latency: above it, either may be the caller.
UNSIZED_SHARE = 0.6  # Share: for a cause whose size cannot be compared with its effect's.
SLOWER_CALLEE_SHARE = 0.35  # Share: the most for a guessed callee that may as well be the caller.
CONCEIVABLE_SHARE = 0.15  # Share: neither the call nor the meaning of the effect is known.
OWN_CPU_SHARE = SUBSTANTIAL / 2  # Share: the least for a service's CPU, as waiting burns none.
RARE_FAILURES = 0.05  # Error ratio: fewer are noticed late, and their retries slow nobody.
RETRY_COST = 4.0  # Times the usual latency: the most for a failure's retries and back-off.
GROWTH_UNDER_LOAD = 2.0  # Factor: a resource's use may grow this much faster than the traffic.
CALLEE_TIMEOUT_RESIDUAL = log(5)  # Residual: a callee this slow may time out unseen.

# --- Alignment with the symptom ---

WARPING_BAND = 2  # Points: how far two courses may drift apart once shifted.
MOST_CLUSTERS = 4  # Clusters: one incident has few distinct courses.
MOST_PAIRED = 500  # Shapes: so that a fleet's incident does not cost the square of its size.
MOST_POINTS = 96  # Points: aligning costs their cube, and these show every shape that matters.
CLUSTERED_LIKENESS = 0.9  # From 0 to 1: the least for an anomaly in the symptom's cluster.
UNLIKE_COURSE = 0.4  # Discount: its shape is nothing like the symptom's.
LATE_COURSE, EARLY_COURSE = 0.6, 0.8  # Discounts: it begins after the symptom, or well before.

# --- Origins ---

MOST_LAG = 1  # Samples: requests cross a service within one, and a rate spreads that over two.
SAME_ONSET = 2  # Samples: such timing stands in for an edge, if the alert is not on requests.
UNRELATED = 0.3  # Discount: nothing ties it to the alert, which a real cause may barely move.
BENEFIT_OF_DOUBT = 0.08  # Added to that if the symptom is faint, and again if the suspect harms.
OVERSIZED_CAUSE = 4.0  # Times its effect: it is probably not being waited for.
OVERSIZED = 0.5  # Discount: for such a cause, however large.
RETRIED = 0.8  # Discount: retries may have overloaded it, or it may have provoked them.
FIRST_IN_CYCLE = 0.8  # Discount: in a cycle of calls, sizes explain each by the next.
# Beliefs that an anomaly began here: when its causes cover it, and the gain when they cover none.
ORIGIN_IF_CAUSE = (0.3, 0.7)  # EasyRCA finds that it defies time, or that an effect changed.
ORIGIN_IF_EFFECT = (0.03, 0.9)  # EasyRCA finds neither.

# --- Changes and versions ---

START_UP = 120.0  # Seconds: a process may start this long before its version is first scraped.
START_UP_SAMPLES = 3  # Samples: a burst of CPU this short is usual when a process starts.
RECENT_CHANGE = 900.0  # Seconds before an onset: a rollout takes minutes to reach every replica.
PLANNED_RESTART = 600.0  # Seconds after a change: one restart of each replica belongs to it.
HALF_CHANGE_SAMPLES = 5  # Healthy samples: after them, a change says half as much.
HALF_CHANGE_SECONDS = 300.0  # Seconds: the same, if that is sooner.
HALF_CHANGE_REPEATS = 3  # Changes like it that did no harm: the same.
ROUTINE_CHANGE = 0.15  # Discount for such repeats: from here down, it is not worth a mention.
TELLING_CHANGE = 0.3  # Belief: from here on, a change is taken for the mechanism.
UNVERSIONED_ROLLOUT = 0.8  # Discount: it may only be how a new configuration arrived.
MINOR_CHANGE = 0.7  # Discount: a deploy or fewer replicas may not alter what a component does.
INVOLVED = 0.1  # Belief: with less, the trouble was passed on, and a change is only mentioned.
DISTANT_NEIGHBOUR = 0.5  # Discount: the service itself is not known to call what changed.
FAST_NEIGHBOUR = 0.3  # Discount: what changed is as fast as ever, while the service is slow.
FEWEST_SIDE_BY_SIDE = 2  # Samples: two versions must serve this long to be compared.
AS_BAD_RISE = 0.6  # Share of the new version's rise: from here on, the old one is as bad.

# --- The other checks ---

LEAST_BELIEF = 0.02  # Belief: no single doubt may rule a suspect out.
SURE_MARGIN = 0.05  # Probability: by this much, indirect evidence stays short of sure.
CIRCUMSTANTIAL = 0.5  # Discount: a restart, more calls or another alert may be an effect too.
LARGEST_RESOURCE = 5.0  # Residual: a rise from next to nothing says no more than this.
FEWEST_WAITING = 0.5  # Extra sessions, on average: fewer are no queue behind a lock.
RECENT_RESTART = 900.0  # Seconds: Kubernetes waits up to five minutes between two starts.
LOOP_SINCE_ONSET, LOOP_RECENT = 2, 3  # Restarts: either makes a crash loop.
CERTIFICATE_SLACK = 120.0  # Seconds: a probe may seem to fail this long before the expiry.
RECENT_ALERT = 300.0  # Seconds before the onset: an older alert has been lived with.
FEWEST_AFFECTED = 1.5  # Dependents: the same trouble in fewer may be a coincidence.
STRONG_RIVAL = 0.8  # Belief: a fault that an unknown call could lead to is worth naming.
PREDICTED = 0.7  # Discount: the other series' past wholly predicted the change.
UNMISSABLE_JUMP = 2.0  # Times the shock threshold: only a predicted jump goes without a shock.
SHOCK_SAMPLES = 3  # Samples from the onset: a lasting fault is a surprise only as it begins.
FEWEST_PEERS = 3  # KPIs in its cluster: fewer are no comparison.
MOST_CLUSTER_CHECKS = 20  # Suspects: few are listed, and each costs a walk through the graph.

# --- Series outside the presets ---

HALF_MOVE = log(2)  # Residual: among hundreds of series, many move by less by chance.
HALF_HABITS = 2  # Episodes in the history: so many series have had one that it takes fewer.
LATE_MOVE = 0.4  # Discount: what followed the alerted series, or long preceded it, is no cause.
FULL_METRIC, ROOMY_METRIC = 0.95, 0.8  # Shares of its limit: reached, and what it usually is below.
OVER_ITS_LIMIT = 1.25  # Times its limit: what gets further was paired with the wrong metric.
MOVE_SMOOTHING = 3  # Samples: enough to keep a scrape's jitter out of a shape.
# Discounts, by the kind of move: a victim seldom stops, but often has more or less to do.
TELLING = {"stopped": 1.0, "full": 1.0, "trouble": 0.8, "jump": 0.7, "stalled": 0.6}
TELLING |= {"level": 0.5, "work": 0.3, "fall": 0.15}
LONGEST_NAME, LONGEST_LABEL, MOST_LABELS = 100, 40, 4  # Characters and labels in a sentence.

# --- Two causes at once ---

SECOND_CAUSE_SHARE = 0.15  # Share of a symptom: enough for a cause in its own right.
SECOND_CAUSE_BELIEF = 0.9  # Belief: each of the two must be this clear.
WHOLE_SYMPTOM = 0.95  # Share: one cause that covers it leaves nothing for another.
MOST_JOINT_SHARE = 1.35  # Share: two that cover more between them count the same trouble twice.

# --- The report ---

NOTHING_WRONG = 0.7  # Probability: from here on, no suspect is listed for a normal series.
ALARMING_SIZE = 0.4  # Residual times belief: not normal, whatever came before.
MOSTLY_NEW = 0.5  # Share without a precedent: then a smaller anomaly is not normal either.
CONTENDER = 0.001  # Share of the first suspect's probability: enough to be listed.
VICTIM = 0.1  # Belief that it began here: with no more, it is not listed beside a sure cause.
WORTH_A_LOOK = 0.05  # Probability: less is only a weak hint.
MOST_LISTED = 5  # Suspects, and as many cleared components: the reader holds a phone.
MOST_FOLDED = 200  # Components or names in a list that the reader has to open.
TELLING_TERM = 0.1  # Log-odds: a smaller difference between two suspects is no reason.
CLOSE_SECOND = 0.5  # Share of the first suspect's probability: it only just lost.
MOST_SHOWN = 3  # Anomalies of one suspect, and as many log lines.
STALE_SAMPLES = 2  # Samples: metrics that end earlier than this before the alert are a gap.
PARTLY_UP = 0.25  # Share of live replicas: from here on, a component is not simply down.
MUCH_CPU = 0.75  # Cores: without a known limit, less is no shortage.
DISTINCT_PEAK = 1.5  # Times the first move: such a peak is told apart from the onset.
