"""Has Comet say, in each plan's text, why it left an operator to Spark."""

from __future__ import annotations


def explaining(plugins: str) -> dict[str, str]:
    """Returns the settings that ask Comet for its reasons, or none if Comet is not in use.

    `plugins` is any text that holds the application's spark.plugins.
    """
    if "org.apache.spark.CometPlugin" not in plugins:
        return {}
    return {"spark.sql.extendedExplainProviders": "org.apache.comet.ExtendedExplainInfo"}
