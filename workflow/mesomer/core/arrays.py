"""Names for array types."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Vector = Array
Matrix = Array
Indices = NDArray[np.integer[Any]]
