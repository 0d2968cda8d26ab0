"""Builds the queries of a user, and writes their results."""
