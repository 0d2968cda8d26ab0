"""Reads the files that a job wrote as rows, and loses nothing of them."""
