# What a report cites, by model.
format_version: 1
models:
  sit:
    - Peterson, J. T., and A. Duarte. 2020. Decision analysis for greater insights into the development and evaluation of
      Chinook salmon restoration strategies in California's Central Valley. Restoration Ecology 28(6), 1596–1609.
    - Bureau of Reclamation. Long-Term Operation, Appendix F (Modeling), Attachment F.2, on the CVPIA SIT winter-run model.
  lcm:
    - &noaa Hendrix, N., and others. 2014 and 2024. NOAA's memoranda on the life-cycle model of Sacramento River Chinook salmon.
    - Perry, R. W., and others. 2018. Flow-mediated effects on travel time, routing, and survival of juvenile Chinook salmon
      in a spatially complex, tidally forced river delta. Canadian Journal of Fisheries and Aquatic Sciences 75, 1886–1901.
  egg_mortality:
    - &martin Martin, B. T., and others. 2017. Phenomenological vs. biophysical models of thermal stress in aquatic eggs.
      Ecology Letters 20, 50–59.
    - Anderson, J. J. 2018. Using river temperature to optimize fish incubation metabolism and survival, a case for
      mechanistic models. bioRxiv.
  wrhap:
    - Bellido-Leiva, F. J., R. A. Lusardi and J. R. Lund. 2021. Modeling the effect of habitat availability and quality on
      endangered winter-run Chinook salmon production in the Sacramento Valley. Ecological Modelling.
    - *martin
  habitat: [*noaa]
