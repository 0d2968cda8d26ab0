"""Decides whether two cells gave the same answer."""
