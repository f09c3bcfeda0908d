# Where NOAA's own area tables are, and how they make up the habitats. docs/habitat-tables.md gives the reasons.
format_version: 1
folder: DSMhabitat/data-raw/correigh_greene_data

river_sheets:  # and the workbook of each
  KWK_2_Battle: &mainstem Habitat_Area_MS_Sac_4_Correigh_G.xls
  Battle_2_Feather: *mainstem
  Feather_2_Freeport: *mainstem
  Yolo_Bypass_1: &bypasses River Rearing_Habitat vs flow.xls
  Yolo_Bypass_2: *bypasses
  Sutter_Bypass_1: *bypasses
  Sutter_Bypass_2: *bypasses
  Sutter_Bypass_3: *bypasses
  Sutter_Bypass_4: *bypasses

# `miles` is the stretch's length and the sheet's, as FlowWest's DSMhabitat divides them.
stretches:
  Keswick to Battle Creek: {habitat: Upper River, sheet: KWK_2_Battle}
  Battle Creek to Red Bluff: {habitat: Upper River, sheet: Battle_2_Feather, miles: [30.36, 186.5]}
  Red Bluff to Wilkins Slough: {habitat: Lower River, sheet: Battle_2_Feather, miles: [122.25, 186.5]}
  Wilkins Slough to Feather River: {habitat: Lower River, sheet: Battle_2_Feather, miles: [33.89, 186.5]}
  Feather River to American River: {habitat: Lower River, sheet: Feather_2_Freeport, miles: [24.07, 33.9]}
  Yolo 1: {habitat: Yolo Bypass, sheet: Yolo_Bypass_1}
  Yolo 2: {habitat: Yolo Bypass, sheet: Yolo_Bypass_2}

delta_file: delta habitat By Region.xlsx
delta_sheets: [North Delta, South Delta]
