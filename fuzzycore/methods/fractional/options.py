"""The options of the method fractional."""

import numpy as np

from fuzzycore.methods.options import Level, Options, Weights
from fuzzycore.model.errors import InputError
from fuzzycore.numbers.trapezoids import Floats


class FractionalOptions(Options):
    weights: Weights = (1.0, 2.0, 1.0)
    hard_alpha: Level = 0.0

    @property
    def corner_weights(self) -> Floats:
        """Four that sum to 1. The middle one of three is shared by the two ends of the core."""
        if len(self.weights) not in (3, 4) or not any(self.weights):
            raise InputError("option weights needs three or four numbers, and not all 0")
        low, *core, high = self.weights
        weights = np.array([low, core[0], core[-1], high])
        weights[1:3] *= len(core) / 2
        return np.asarray(weights / weights.sum())
