# The Bay's area by class against X2, for studies with no Bay of their own. Status: assumed. It is not NOAA's.
# Made here by `python tests/real_estuary.py`, with the GIS builder: docs/habitat-tables.md lists the layers.
format_version: 1
about: >-
  NOAA's tables have no Bay. Its stand-in was built from a coarse public mesh, at one fixed stage and with no
  map of shoreline types. It responds to X2 alone.
x2_km: [30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 105, 110]
area_km2:
  none: [614.6, 651.6, 719.4, 774.5, 822.9, 836.7, 841.6, 845.7, 851.0, 856.7, 867.6, 911.6, 922.5, 936.8, 944.9, 950.0, 952.1]
  depth: [18.4, 20.4, 24.0, 26.8, 30.6, 31.6, 31.6, 31.7, 31.8, 31.8, 32.6, 33.4, 33.7, 33.8, 33.8, 33.9, 33.9]
  shoreline: [2.8, 3.1, 3.6, 4.1, 5.6, 6.3, 6.4, 6.6, 6.8, 7.0, 7.3, 9.0, 9.2, 9.8, 9.9, 10.0, 10.3]
  depth+shoreline: [40.0, 43.4, 48.5, 53.3, 62.3, 66.4, 66.6, 67.2, 67.5, 68.0, 68.8, 71.9, 73.0, 74.0, 74.0, 74.2, 74.3]
  salinity: [337.5, 300.5, 232.6, 177.6, 129.1, 115.4, 110.5, 106.3, 101.1, 95.4, 84.5, 40.5, 29.5, 15.2, 7.1, 2.0, 0.0]
  depth+salinity: [15.5, 13.5, 9.9, 7.1, 3.3, 2.3, 2.3, 2.2, 2.1, 2.1, 1.4, 0.5, 0.2, 0.1, 0.1, 0.0, 0.0]
  shoreline+salinity: [7.4, 7.2, 6.6, 6.2, 4.7, 4.0, 3.9, 3.7, 3.5, 3.3, 3.0, 1.3, 1.0, 0.5, 0.4, 0.3, 0.0]
  depth+shoreline+salinity: [34.3, 30.8, 25.8, 21.0, 12.0, 7.9, 7.7, 7.1, 6.8, 6.2, 5.5, 2.4, 1.3, 0.3, 0.3, 0.1, 0.0]
