"""Tells from a client's or a probe's series what a server is, and which exporter it could have."""

from collections.abc import Iterable, Mapping

from rootward.sources.prometheus.discovery.matching import Address, words_of
from rootward.sources.prometheus.discovery.names import first_value
from rootward.sources.prometheus.discovery.sources import BoundSource
from rootward.sources.prometheus.presets.schema import Preset

# All that can be seen of a server from outside.
_FROM_OUTSIDE = ("down", "errors", "latency", "unmeasured")


def advice_without_exporter(
    bound: BoundSource, labels: Mapping[str, str], presets: Iterable[Preset]
) -> Mapping[str, str]:
    """The advice for a server that only this series of a client or a probe shows."""
    label, advice = bound.name_label, bound.preset.advice
    value = labels[label.key]
    port = Address.parse(value).port or first_value(labels, label.qualifiers)
    # A probed `https://redis.io` is no Redis.
    words = () if value.startswith("http") else words_of(value)
    # An operator's preset, such as `cloudnative-pg`, has advice for only its own servers.
    known = [(p.protocol, p) for p in presets if p.protocol and p.name in p.protocol.names]
    by_name = (each for each in known if set(words) & set(each[0].names))
    by_port = (each for each in known if str(each[0].port) == port)
    if not (found := next(by_port, None) or next(by_name, None)):
        return advice
    protocol, advice = found[0], {**advice, **found[1].advice}
    lack = f"Rootward sees no exporter for it, and {protocol.exporter} would show the reason."
    return advice | {
        key: f"{advice.get(key, 'Check it directly.')} {lack}" for key in _FROM_OUTSIDE
    }
