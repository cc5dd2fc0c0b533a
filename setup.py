"""Finds the packages, which setup.cfg cannot do below several folders. The rest is there."""

from setuptools import find_packages, setup

DATA = ["rootward.alert_templates", "rootward.grafana_dashboards"]

setup(packages=[*find_packages("plugin"), *find_packages("exporters"), *DATA])
