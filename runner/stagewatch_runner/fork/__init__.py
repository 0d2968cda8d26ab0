"""Times cells in one Spark application."""
