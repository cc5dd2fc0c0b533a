"""Private: the PNG chart in a Slack message."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward_exporters.chart._plan import MessageChart, plan_chart

if TYPE_CHECKING:
    from rootward_exporters.chart._png import draw_png
else:
    # It imports matplotlib, which is slow.
    __getattr__ = late_names(__name__, draw_png="_png")

__all__ = ["MessageChart", "draw_png", "plan_chart"]
