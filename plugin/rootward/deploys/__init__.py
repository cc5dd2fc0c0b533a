"""Private: reads the deploys that people and their pipelines mark with Grafana annotations."""

from rootward.deploys._annotations import DeployAnnotations

__all__ = ["DeployAnnotations"]
