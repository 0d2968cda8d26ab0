"""Runs one stage of a Stagewatch Pipeline or BenchmarkRun in a Spark driver."""
