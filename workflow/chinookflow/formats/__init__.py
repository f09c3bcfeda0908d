"""File formats: HEC-DSS, exports and tables, R data, netCDF. Nothing here knows of fish."""
