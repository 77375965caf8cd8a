"""Reads a folder written by `lobatto export` with SciPy and NumPy, and prints what it finds as JSON."""
import json
import sys
from pathlib import Path

import numpy as np
from scipy.io import mmread
from scipy.sparse.linalg import spsolve

folder = Path(sys.argv[1])
matrix, rhs, solution = (mmread(str(folder / f"{name}.mtx")) for name in ("matrix", "rhs", "solution"))


def load(stem):
    arrays, lists = np.load(folder / f"{stem}.npz"), json.loads((folder / f"{stem}.json").read_text())
    assert all(np.array_equal(arrays[name], lists[name]) for name in arrays.files)
    return arrays


table, rule, mesh = load("reference-triangle"), load("boundary-rule"), load("mesh")
corners = mesh["points"][mesh["triangleVertices"]]
sides = corners[rule["activeCells"], 1:] - corners[rule["activeCells"], :1]
own = corners[rule["cells"]]
mapped = own[:, 0] + np.einsum("qk,qkj->qj", (rule["trueReference"] + 1) / 2, own[:, 1:] - own[:, :1])
print(json.dumps({
    "solution": abs(spsolve(matrix.tocsc(), rhs) - solution[:, 0]).max() / abs(solution).max(),
    # The nodal basis interpolates the coordinates, whose gradients are the identity.
    "values": abs(table["values"] @ table["nodes"] - table["points"]).max(),
    "gradients": abs(table["gradients"] @ table["nodes"] - np.eye(2)).max(),
    "weights": abs(table["weights"].sum() - 2),
    # The divergence theorem gives the area of the active cells.
    "area": abs(np.einsum("q,qj,qj", rule["weights"], rule["surrogatePoints"], rule["surrogateNormals"])
                - abs(np.linalg.det(sides)).sum()),
    "circle": abs(np.linalg.norm(rule["truePoints"] - 0.5, axis=1) - 0.375).max(),
    "reference": abs(mapped - rule["truePoints"]).max(),
}))
