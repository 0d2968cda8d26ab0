"""Measures an unchanged job: one spark-submit, under the guard, and the check of what it wrote."""
