"""Rearing habitat: area by quality class from HEC-RAS, GIS layers or ready-made tables, and capacity for fry."""
