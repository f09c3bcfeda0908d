# Constants of each river in the SIT model. The bypasses use none of them.
format_version: 1
status: published
source: FlowWest cvpiaData (misc_data); habitat retention from Reclamation's LTO inputs (watershedInfo.csv)

columns:
  scour_probability: {range: [0, 1], about: Chance that a redd is scoured}
  stranding_early: {range: [0, 1], about: Chance of stranding in September to December}
  stranding_late: {range: [0, 1], about: Chance of stranding in January to May}
  high_predation_probability: {range: [0, 1], about: Chance that predation is high}
  contact_points: {range: [0, 100000], about: Structures at which predators gather}
  spawning_retention: {range: [0.5, 1], about: Share of spawning habitat kept each year where habitat decays}
  channel_retention: {range: [0.5, 1], about: Share of channel habitat kept each year where habitat decays}

rows:
  Upper Sacramento River:     [0.18, 0.32, 0.36, 0.3, 33, 0.973647181, 0.987175243]
  Antelope Creek:             [0.04, 0.15, 0.03, 0.17, 14, 0.994949237, 0.997487405]
  Battle Creek:               [0.04, 0.09, 0.01, 0.1, 18, 0.994949237, 0.997487405]
  Bear Creek:                 [0.04, 0.15, 0.03, 0.17, 5, 0.994949237, 0.997487405]
  Big Chico Creek:            [0.03, 0.19, 0.01, 0.07, 12, 0.994949237, 0.997487405]
  Butte Creek:                [0.03, 0.09, 0.01, 0.07, 81, 0.994949237, 0.997487405]
  Clear Creek:                [0.05, 0.1, 0.03, 1, 10, 0.973647181, 0.987175243]
  Cottonwood Creek:           [0.01, 0.15, 0.03, 0.27, 5, 0.973647181, 0.987175243]
  Cow Creek:                  [0.04, 0.23, 0.05, 0.17, 50, 0.973647181, 0.987175243]
  Deer Creek:                 [0.05, 0.07, 0.01, 0.11, 12, 0.994949237, 0.997487405]
  Elder Creek:                [0, 0.19, 0.04, 0.27, 5, 0.994949237, 0.997487405]
  Mill Creek:                 [0.03, 0.17, 0.27, 0.11, 5, 0.994949237, 0.997487405]
  Paynes Creek:               [0.04, 0.15, 0.08, 0.17, 2, 0.994949237, 0.997487405]
  Stony Creek:                [0.05, 0.08, 0.01, 0, 23, 0.994949237, 0.997487405]
  Thomes Creek:               [0.03, 0.15, 0.02, 0.27, 7, 0.994949237, 0.997487405]
  Upper-mid Sacramento River: [0.18, 0.32, 0.36, 0.3, 121, 0.989793782, 0.994949237]
  Bear River:                 [0.04, 0.16, 0.15, 0.67, 16, 0.979148362, 0.989793782]
  Feather River:              [0.2, 0.31, 0.2, 0.72, 123, 0.979148362, 0.989793782]
  Yuba River:                 [0.02, 0.12, 0.37, 0.17, 71, 0.979148362, 0.989793782]
  Lower-mid Sacramento River: [0.01, 0, 0.22, 1, 352, 0.989793782, 0.994949237]
  American River:             [0.01, 0.02, 0.01, 0.2, 27, 0.979148362, 0.989793782]
  Lower Sacramento River:     [0.01, 0, 0.22, 1, 101, 0.989793782, 0.994949237]
  Calaveras River:            [0.05, 0.05, 0.01, 0.5, 179, 0.962256359, 0.981853233]
  Cosumnes River:             [0.02, 0.13, 0.01, 0.33, 39, 0.962256359, 0.981853233]
  Mokelumne River:            [0.04, 0.02, 0.3, 0.33, 170, 0.962256359, 0.981853233]
  Merced River:               [0.04, 0.16, 0.01, 0.33, 197, 0.989793782, 0.994949237]
  Stanislaus River:           [0.04, 0.04, 0.5, 0.83, 109, 0.989793782, 0.994949237]
  Tuolumne River:             [0.05, 0.32, 0.04, 0.34, 126, 0.989793782, 0.994949237]
  San Joaquin River:          [0.01, 0.5, 0.03, 0.83, 220, 0.989793782, 0.994949237]
