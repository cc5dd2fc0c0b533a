"""Private: data files that say which metrics describe components and their edges."""

from rootward.prometheus.presets._loading import BUILT_IN, load_presets
from rootward.prometheus.presets._schema import FAILURES, LIMIT, Fact, Naming, Preset, Source
from rootward.prometheus.presets._templates import (
    MACRO,
    TemplateSelector,
    matchers_in,
    selectors_in,
)

__all__ = [
    "BUILT_IN",
    "FAILURES",
    "LIMIT",
    "MACRO",
    "Fact",
    "Naming",
    "Preset",
    "Source",
    "TemplateSelector",
    "load_presets",
    "matchers_in",
    "selectors_in",
]
