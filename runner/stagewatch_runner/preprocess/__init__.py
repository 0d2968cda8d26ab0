"""Turns ingested text into typed tables, and accounts for every row."""
