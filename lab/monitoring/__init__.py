"""The settings of Prometheus and Alertmanager: ordinary ones, with short intervals."""
