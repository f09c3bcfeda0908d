# An emulator of winter-run STARS, fitted here to monthly means of its output for November to May of 2017 to 2024.
# These are not that model's coefficients. chinookflow/models/delta_survival/emulator.py has the equation.
format_version: 1
months: 49
origins:
  lower_river:
    coefficients: [-0.311, 0.983, -0.569]
    rmse: 0.036
    r_squared: 0.97
  yolo:
    coefficients: [0.199, 0.233, -0.127]
    rmse: 0.04
    r_squared: 0.81
  delta:
    coefficients: [-1.435, 1.835, -0.601]
    rmse: 0.035
    r_squared: 0.97
usual_c: [10.0, 10.8, 12.5, 15.9, 18.7, 21.8, 23.0, 21.1, 19.2, 17.3, 13.1, 10.2]
