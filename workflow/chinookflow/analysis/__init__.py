"""Comparisons between alternatives, written against the models' metrics."""
