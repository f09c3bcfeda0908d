# Where and when winter-run spawn, in percent. The dates add to 100.1, so weights are normalised.
# Source: Tables 11O-1 and 11O-2, from the California Department of Fish and Wildlife's aerial surveys of 2007 to 2014.
format_version: 1
river_miles: {298: 46.4, 296: 46.1, 284: 6.7, 275: 0.3, 271: 0.2, 266: 0.2, 257: 0.1, 242: 0.0}
dates:
  {05-15: 5.4, 06-01: 5.9, 06-09: 7.8, 06-16: 13.3, 06-24: 16.0, 07-01: 15.9, 07-09: 14.2, 07-16: 10.4, 07-24: 6.7,
    08-01: 3.1, 08-16: 1.4}
