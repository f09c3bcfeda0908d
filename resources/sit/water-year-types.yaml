# Sacramento Valley water-year types (the Department of Water Resources' 40-30-30 index), as Reclamation
# used them to summarise the SIT model. They are the historical types, the same for every alternative.
format_version: 1
types:
  Wet: [1982, 1983, 1984, 1986, 1995, 1996, 1997, 1998, 1999]
  Above normal: [1980, 1993, 2000]
  Below normal: []
  Dry: [1981, 1985, 1987, 1989, 2001]
  Critical: [1988, 1990, 1991, 1992, 1994]
