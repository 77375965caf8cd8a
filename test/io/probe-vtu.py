"""Reads VTU files with VTK. Prints, for each, the position and point data at one interior point of every cell."""

import json
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def probe(grid, index, parametric):
    cell = grid.GetCell(index)
    point, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), parametric, point, weights)
    found = {"type": cell.GetCellType(), "point": point}
    data = grid.GetPointData()
    for array in map(data.GetArray, range(data.GetNumberOfArrays())):
        found[array.GetName()] = [
            sum(w * array.GetComponent(cell.GetPointId(k), i) for k, w in enumerate(weights))
            for i in range(array.GetNumberOfComponents())
        ]
    return found


def read(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    return [probe(grid, index, [0.13, 0.22, 0.41]) for index in range(grid.GetNumberOfCells())]


json.dump([read(path) for path in sys.argv[1:]], sys.stdout)
