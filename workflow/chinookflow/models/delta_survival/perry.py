"""Survival and routing of late-fall smolts, by the coefficients of Perry and others (2018)."""

import numpy as np
from scipy.special import expit

from chinookflow.models.delta_survival.settings import Origin

# Each reach's intercept, and the effects of an open gate and of flow
REACHES = {
    "freeport": (3.243, 0.3225, 1.1049),  # to Sutter and Steamboat sloughs
    "walnut_grove": (3.243, 0.0673, 1.1049),  # from there to Georgiana Slough
    "sloughs": (1.2095, 0.1508, 2.2758),
    "rio_vista": (2.533, -0.7343, 2.5756),  # from Georgiana Slough
    "georgiana": (1.1175, -0.0769, 2.1591),
    "cross_channel": (0.03667, -0.2541, 1.1510),
    "chipps": (1.0934, -0.4816, 0.0379),  # from Rio Vista
    "interior": (-0.46002, -0.12312, 0.03898),
}
SHORTEST_MM = 81  # that the coefficients are used for


def perry(freeport_cms: np.ndarray, is_open: int, fork_length_mm: float) -> dict[Origin, np.ndarray]:
    """Yolo's smolts join the river at Rio Vista. The Delta's start in its interior, as NOAA (2014) assumes."""
    flow, length = (freeport_cms - 610.1) / 814.2, (fork_length_mm - 155.1) / 21.6
    s = {name: expit(a + g * is_open + q * flow + 0.152 * length) for name, (a, g, q) in REACHES.items()}

    to_sloughs = 0.36241 * expit(2.01467 + 2.45823 * flow)
    to_cross_channel = is_open * expit(-1.51508 - 1.28285 * flow + 0.03021 * is_open)
    to_georgiana = (1 - to_cross_channel) * (0.2669 + 0.7331 * expit(-3.111 - 0.9443 * is_open - 3.1743 * flow))

    by_mainstem = (1 - to_cross_channel - to_georgiana) * s["rio_vista"] * s["chipps"]
    by_interior = (to_cross_channel * s["cross_channel"] + to_georgiana * s["georgiana"]) * s["interior"]
    by_sloughs = s["sloughs"] * s["chipps"]
    from_freeport = to_sloughs * by_sloughs + (1 - to_sloughs) * s["walnut_grove"] * (by_mainstem + by_interior)
    return {"lower_river": s["freeport"] * from_freeport, "yolo": s["chipps"], "delta": s["interior"]}
