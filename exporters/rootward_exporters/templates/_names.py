"""The templates' file names, which a user's overrides must match."""

SLACK_PARTS = ("slack_headline.j2", "slack_body.j2", "slack_footer.j2")
SLACK_THREAD = "slack_thread.j2"
SLACK_MERGED = "slack_merged.j2"
SLACK_TEMPLATES = (*SLACK_PARTS, SLACK_THREAD, SLACK_MERGED)

GRAFANA_ANNOTATION = "grafana_annotation.j2"
GRAFANA_MERGED = "grafana_merged.j2"
GRAFANA_TEMPLATES = (GRAFANA_ANNOTATION, GRAFANA_MERGED)
