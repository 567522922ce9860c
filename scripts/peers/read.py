"""Reads files with other programs, for check-peers.mjs: read.py PEER FILE [PEER FILE ...] prints a JSON list."""
import json
import subprocess
import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOGeometry import vtkSTLReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

DIMENSIONS = {"line": 1, "line3": 1, "triangle": 2, "triangle6": 2, "tetra": 3, "tetra10": 3}
# The edges of further nodes, in the order of VTK, which is also meshio's.
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]


def facts(points, elements, names, u):
    """Each element is (dimension, nodes, region, label)."""
    top = max(element[0] for element in elements)
    cells = [element for element in elements if element[0] == top]
    sides = [points[nodes[1 : top + 1]] - points[nodes[0]] for _, nodes, _, _ in cells]
    bends = [
        np.abs(points[node] - (points[nodes[a]] + points[nodes[b]]) / 2).max()
        for dimension, nodes, _, _ in elements
        for node, (a, b) in zip(nodes[dimension + 1 :], EDGES)
    ]
    return {
        "nodes": len(points),
        "cells": len(cells),
        "measure": sum(np.sqrt(np.linalg.det(side @ side.T)) for side in sides) / (2 if top == 2 else 6),
        "regions": [int(cell[2]) for cell in cells],
        "labels": [int(element[3]) for element in elements if element[0] == top - 1],
        "names": ",".join(sorted(name.split(":")[-1] for name in names)),
        "fieldError": None if u is None else np.abs(u.ravel() - points[:, 0] - 2 * points[:, 1]).max(),
        "bend": max(bends, default=0),
    }


def with_meshio(path, gmsh_tags="gmsh:physical"):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)

    def tags(own):
        known = [name for name in (own, gmsh_tags, "medit:ref", "su2:tag") if name in mesh.cell_data]
        return mesh.cell_data[known[0]] if known else [[0] * len(block.data) for block in mesh.cells]

    elements = [
        (DIMENSIONS[block.type], *row)
        for block, regions, labels in zip(mesh.cells, tags("region"), tags("label"))
        if block.type in DIMENSIONS
        for row in zip(block.data, regions, labels)
    ]
    return facts(mesh.points.astype(float), elements, mesh.field_data, mesh.point_data.get("u"))


def with_gmsh(path):
    """Gmsh loads the file and saves what it holds, which meshio then counts."""
    native = path.endswith(".msh")
    with open("load.geo", "w") as file:
        file.write(f'Merge "{path}"; Mesh.MshFileVersion = 2.2;\n')
        if native:
            file.write('Save View[0] "view.txt"; Save "groups.msh";\n')
        file.write('Mesh.SaveAll = 1; Save "all.msh";\n')
    subprocess.run(["gmsh", "load.geo", "-parse_and_exit", "-v", "1"], check=True)
    if not native:
        return with_meshio("all.msh", "gmsh:geometrical")
    with open("view.txt") as view:
        # For each node of each element: step, time, entity, element, x, y, z, value.
        x, y, _, u = np.array(view.read().split(), dtype=float).reshape(-1, 8).T[4:]
    error = np.abs(u - x - 2 * y).max()
    # Gmsh saves either the physical groups, or all elements without their groups. Label 0 is no group.
    found, groups = with_meshio("all.msh", "gmsh:geometrical"), with_meshio("groups.msh")
    grouped = [label for label in groups["labels"] if label]
    labels = grouped + [0] * (len(found["labels"]) - len(grouped))
    return {**found, "regions": groups["regions"], "labels": labels, "fieldError": error}


def with_vtk(path):
    reader = vtkSTLReader() if path.endswith(".stl") else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    regions, labels = (grid.GetCellData().GetArray(name) for name in ("region", "label"))
    elements = []
    for i in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(i)
        nodes = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        elements.append((cell.GetCellDimension(), nodes, *(a.GetValue(i) if a else 0 for a in (regions, labels))))
    data, u = grid.GetFieldData(), grid.GetPointData().GetArray("u")
    names = [data.GetArrayName(i) for i in range(data.GetNumberOfArrays())]
    return facts(vtk_to_numpy(grid.GetPoints().GetData()).astype(float), elements, names, u and vtk_to_numpy(u))


def read(peer, path):
    try:
        return {"meshio": with_meshio, "gmsh": with_gmsh, "vtk": with_vtk}[peer](path)
    except (Exception, SystemExit) as error:
        return {"error": repr(error)}


print("\n" + json.dumps([read(peer, path) for peer, path in zip(sys.argv[1::2], sys.argv[2::2])]))
