"""The options of the method pareto."""

import numpy as np

from fuzzycore.methods.common.criteria import (
    Rankings,
)
from fuzzycore.methods.options import Location, Options, Weights
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import count
from fuzzycore.numbers.rankings import ROUBENS
from fuzzycore.numbers.trapezoids import Floats


class ParetoOptions(Options):
    rankings: Rankings = ()
    weights: Weights = ()
    normalize: bool = False
    row_ranking: Location = ROUBENS

    def weights_for(self, objectives: int) -> Floats:
        if not self.weights:
            return np.full(objectives, 1 / objectives)
        if len(self.weights) != objectives or not any(self.weights):
            raise InputError(
                f"option weights needs {count(objectives, 'number')}, one an objective, and "
                "not all 0"
            )
        return np.array(self.weights)
