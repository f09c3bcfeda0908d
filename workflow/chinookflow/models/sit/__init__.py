"""The CVPIA Science Integration Team's model (Peterson and Duarte 2020), as Reclamation ran it.

Marks such as [D1] name the departures from the intended model that docs/sit.md lists. They are kept,
so that results equal the published ones.
"""
