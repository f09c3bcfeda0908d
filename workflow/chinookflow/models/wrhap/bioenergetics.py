"""The Wisconsin model of a Chinook's growth: equations 12 and 13, with the coefficients of the paper's Table 3.

The forms, and the energy of the body, are those of Fish Bioenergetics 4 (Deslauriers and others 2017).
"""

import numpy as np

from chinookflow.models.wrhap.parameters import Parameters

J_PER_G_OF_OXYGEN = 13_560
BODY_J_PER_G, BODY_RISE = 5763, 0.986  # a gram of a fish that weighs W holds 5763 + 0.986 W joules
COLDEST_C = 0.1  # egestion has no value at 0 °C


def appetite(temperature_c: np.ndarray) -> np.ndarray:
    """Thornton and Lessem's curve, which is 0.98 at 15 and 20.93 °C."""

    def limb(share: float, at_c: float, full_c: float) -> np.ndarray:
        growth = np.exp(np.log(49 * (1 - share) / share) * (temperature_c - at_c) / (full_c - at_c))
        return share * growth / (1 + share * (growth - 1))

    return limb(0.36, 4.97, 15) * limb(0.53, 24.05, 20.93)


def respiration_j_per_g(weight_g: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
    speed_cm_per_s = weight_g**0.13 * np.where(temperature_c <= 25, 9.7 * np.exp(0.0405 * temperature_c), 1)
    return J_PER_G_OF_OXYGEN * 0.00264 * weight_g**-0.217 * np.exp(0.06818 * temperature_c + 0.0234 * speed_cm_per_s)


def after_a_day(weight_g: np.ndarray, temperature_c: np.ndarray, p: Parameters) -> np.ndarray:
    """ΔG = C − (R + A + SDA + F + U), each in joules for a gram of fish."""
    temperature_c = np.maximum(temperature_c, COLDEST_C)
    eaten = 0.303 * weight_g**-0.275 * p.satiation * appetite(temperature_c) * p.prey_j_per_g
    passed = 0.212 * temperature_c**-0.222 * np.exp(0.631 * p.satiation)
    egested = eaten * (p.indigestible_share + (1 - p.indigestible_share) * (passed - 0.1) / 0.9)
    excreted = (eaten - egested) * 0.0314 * temperature_c**0.58 * np.exp(-0.299 * p.satiation)
    digestion = (eaten - egested) * 0.172
    gained = eaten - (respiration_j_per_g(weight_g, temperature_c) + digestion + egested + excreted)

    body_j = weight_g * (BODY_J_PER_G + BODY_RISE * weight_g + gained)
    return 2 * body_j / (BODY_J_PER_G + np.sqrt(BODY_J_PER_G**2 + 4 * BODY_RISE * body_j))
