"""The CVPIA Science Integration Team's model (Peterson and Duarte 2020), as Reclamation ran it."""
