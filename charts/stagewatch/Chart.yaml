apiVersion: v2
name: stagewatch
description: Finds out which way of running a Spark job is faster
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.29.0-0'
