apiVersion: v2
name: rootward
description: Finds the root cause of a Prometheus alert
version: 0.2.0
appVersion: 0.2.0
