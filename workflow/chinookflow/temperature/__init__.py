"""From HEC-5Q output to monthly water temperatures and degree days."""
