# Parameters of the SIT model that winter- and spring-run share. A study overrides them run by run.
format_version: 1

groups:
  - status: published
    source: The model of Peterson and Duarte (2020), as Reclamation ran it
    parameters:
      female_fraction: {value: 0.5, range: [0, 1], about: Share of adults that are female}
      redd_area_m2: {value: 9.29, range: [0.1, 1000], about: Spawning area that a redd takes}
      fecundity_eggs: {value: 5522, range: [0, 100000], about: Eggs in a redd}
      channel_growth_mm_per_day: {value: 0.5, range: [0.01, 5], about: Growth in the channel and the Delta}
      floodplain_growth_mm_per_day: {value: 1.06, range: [0.01, 5], about: Growth on a flooded floodplain}
      small_territory_m2: {value: 0.05423379, range: [0.0001, 100], about: Rearing area of a small fish}
      medium_territory_m2: {value: 0.14539419, range: [0.0001, 100], about: Rearing area of a medium fish}
      large_territory_m2: {value: 0.48471474, range: [0.0001, 100], about: Rearing area of a large fish}
      bay_survival: {value: 0.358, range: [0, 1], about: Survival from Chipps Island to the Golden Gate}
