"""Reads a run with NumPy.

    barchan run transverse --out field
    python3 examples/read_run.py field
"""

import json
import sys
from pathlib import Path

import numpy

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "barchan-out")
summary = json.loads((folder / "summary.json").read_text())

# Row 0 is north and column 0 is west. numpy.load(folder / "field.barchan")["sand"] is the same sand.
sand = numpy.load(folder / "sand.npy").astype(float)
assert numpy.isclose(sand.sum(), summary["ledger"]["now"]), "the ledger should balance"

cell_m = summary["cell_m"]
surface_m = (numpy.load(folder / "ground.npy") + sand) * summary["height_unit_cells"] * cell_m
power = (abs(numpy.fft.rfft(surface_m, axis=1)) ** 2).mean(axis=0)
waves = 1 + power[1:].argmax()

print(f"Step {summary['step']}: {summary['measurements']['type']}")
print(f"Relief: {numpy.ptp(surface_m):.1f} m")
print(f"Wavelength from west to east: {sand.shape[1] * cell_m / waves:.1f} m")
