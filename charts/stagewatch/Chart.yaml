apiVersion: v2
name: stagewatch
description: Finds out which way of running a Spark job is faster
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: '>=1.29.0-0'
