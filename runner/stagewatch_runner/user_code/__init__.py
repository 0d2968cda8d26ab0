"""Imports the user's Python so that code versions and trials share no modules."""
