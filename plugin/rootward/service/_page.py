"""The page of one incident."""

from flask import render_template_string

from rootward.service._store import Record

# Flask escapes every value in a template that is given as a string.
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Incident {{ incident.id }} · Rootward</title>
<style>
body { font: 1rem/1.5 system-ui; max-width: 44rem; margin: auto; padding: 1rem;
       overflow-wrap: anywhere }
h1 { font-size: 1.4rem }
h2 { font-size: 1.1rem }
</style>
{% macro when(time) %}{{ time.strftime("%Y-%m-%d %H:%M:%S %Z") }}{% endmacro %}
{% macro section(title, lines) %}{% if lines %}
<h2>{{ title }}</h2>
<ul>{% for line in lines %}<li>{{ caller(line) }}</li>{% endfor %}</ul>
{% endif %}{% endmacro %}
<main>
<h1>{{ report.summary if report else "The diagnosis is under way." }}</h1>
<p>Incident {{ incident.id }}, opened {{ when(incident.opened_at) }},
{% if incident.resolved_at %}resolved {{ when(incident.resolved_at) }}.
{% else %}still firing.{% endif %}</p>
{% if report %}
{% if report.path %}<p>Path to the alert: {{ report.path | join(" → ") }}</p>{% endif %}
{% call(suspect) section("Suspects", report.suspects) %}
<b>{{ suspect.service }}</b>: {{ suspect.signal }} since {{ when(suspect.onset) }}
{%- if suspect.kpi_cluster %}, KPI cluster {{ suspect.kpi_cluster }}{% endif %}
<ul>{% for evidence in suspect.evidence %}<li>{{ evidence.text }}</li>{% endfor %}</ul>
{% endcall %}
{% call(cleared) section("Not to blame", report.cleared) %}
<b>{{ cleared.service }}</b>: {{ cleared.reason }}
{% endcall %}
{% call(gap) section("Gaps", report.gaps) %}{{ gap }}{% endcall %}
{% endif %}
{% call(failure) section("Not delivered", failures.items()) %}
<b>{{ failure[0] }}</b>: {{ failure[1] }}
{% endcall %}
{% call(alert) section("Alerts", incident.alerts) %}
<b>{{ alert.name }}</b>, {{ alert.status }}, began {{ when(alert.starts_at) }}<br>
{% for name, value in alert.labels.items() %}<code>{{ name }}={{ value }}</code> {% endfor %}
{% endcall %}
</main>
</html>
"""


def render_page(record: Record, failures: dict[str, str]) -> str:
    return render_template_string(
        _PAGE, incident=record.incident, report=record.report, failures=failures
    )
