"""How do you read a sweep? This runs sweep.yaml into ./results, and asks how deep each method's well is."""

import subprocess
import sys
from pathlib import Path

import xarray as xr

subprocess.run([sys.executable, "-m", "mesomer", "run", Path(__file__).with_name("sweep.yaml"), "-c", "1"], check=True)

data = xr.load_dataset("results/sweep/data/stretch.nc")
depth = data.energy.sel(distance=5) - data.energy.min("distance")
print(depth.to_series().round(4).to_string())

# sel has a keyword of its own called "method", so that axis needs a dictionary.
covalent = data.weights.sel({"method": "vbscf", "structure": 1})
print(covalent.to_series().round(3).to_string())
