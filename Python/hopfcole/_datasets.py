"""VTK's datasets and composites as datasets of the core, and the selectors that choose them."""
from __future__ import annotations

import itertools
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import get_numpy_array_type, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

from ._arrays import INDICES, NUMBERS, REALS, plain, rows_of
from ._library import InputError, type_of

TREES = ["vtkMultiBlockDataSet", "vtkPartitionedDataSetCollection"]


def leaves(data: Any) -> Iterator[tuple[Any, Any]]:
    """Each dataset, with the iterator that stands on it if `data` is a composite."""
    if not data.IsA("vtkCompositeDataSet"):
        yield data, None
        return
    walk = data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        yield walk.GetCurrentDataObject(), walk
        walk.GoToNextItem()


def list_blocks(root: Any, takes_overlaps: bool) -> list[tuple[Any, int, int, str]]:
    """Each dataset with its flat index, its label and its name. Partitions share their block's."""
    found, flat = list[tuple[Any, int, int, str]](), itertools.count()

    def visit(node: Any, index: int, label: int | None, name: str) -> None:
        index = index if index >= 0 else next(flat)
        label = index if label is None else label
        is_a = node.IsA if node is not None else lambda _: False
        is_amr = is_a("vtkOverlappingAMR") or is_a("vtkNonOverlappingAMR")
        if is_a("vtkDataSet") or (is_amr and takes_overlaps):
            found.extend((data, index, label, name) for data, _ in leaves(node))
        elif not is_amr and is_a("vtkPartitionedDataSet"):
            for part in range(node.GetNumberOfPartitions()):
                next(flat)
                visit(node.GetPartitionAsDataObject(part), index, label, name)
        elif not is_amr and any(map(is_a, TREES)):
            is_tree = is_a("vtkMultiBlockDataSet")
            for child in range(node.GetNumberOfBlocks() if is_tree else
                               node.GetNumberOfPartitionedDataSets()):
                own = node.HasMetaData(child) and node.GetMetaData(child).Get(node.NAME())
                visit(node.GetBlock(child) if is_tree else node.GetPartitionedDataSet(child), -1,
                      None if is_tree else child, own or f"Block{child}")
        elif is_a("vtkCompositeDataSet") or is_a("vtkHyperTreeGrid"):
            raise InputError(f"The cells of a {node.GetClassName()} do not meet face to face. "
                             "Apply Resample To Image first"
                             + (", or set Route to Straight." if is_amr else "."))

    visit(root, -1, None, "")
    return found


def selected(root: Any, selector: str, hierarchy: Any, assembly: str) -> tuple[int, set]:
    """What a selector chooses, and which of the entries of `list_blocks` that is."""
    trees = [(1, hierarchy)]
    if root.IsA("vtkPartitionedDataSetCollection") and root.GetDataAssembly() is not None:
        trees.insert(assembly == "Hierarchy", (2, root.GetDataAssembly()))
    for entry, tree in trees:
        if chosen := tree.GetDataSetIndices(tree.SelectNodes([selector])):
            return entry, set(chosen)
    # VTK drops spaces and accents from the names in its trees, so the name as it is serves too.
    return 3, {selector[2:]} if selector.startswith("//") and selector[2:] else set()


def arrays_of(owner: Any, association: int, is_read: Callable[[str], bool]) -> list[dict]:
    found = []
    for array in map(owner.GetAbstractArray, range(owner.GetNumberOfArrays() if owner else 0)):
        named = {"name": array.GetName(), "association": association,
                 "count": array.GetNumberOfTuples()}
        if array.IsA("vtkBitArray"):
            bits, array = array, vtkUnsignedCharArray()
            array.DeepCopy(bits)
        if named["name"] and array.IsA("vtkDataArray"):
            named.update(components=array.GetNumberOfComponents(), values=plain(
                vtk_to_numpy(array), NUMBERS) if is_read(named["name"]) else {
                    "type": type_of(get_numpy_array_type(array.GetDataType()))})
        elif array.IsA("vtkStringArray") and association == vtk.vtkDataObject.FIELD:
            named["texts"] = list(map(array.GetValue, range(array.GetNumberOfValues())))
        found += [named] if named["name"] else []
    return found


def points_in(data: Any, copies: dict[str, Any]) -> np.ndarray:
    """Datasets that share one array of points must share its copy too."""
    if not (data.IsA("vtkPointSet") and data.GetPoints()):
        return np.reshape(list(map(data.GetPoint, range(data.GetNumberOfPoints()))), (-1, 3))
    source = data.GetPoints().GetData()
    if source.__this__ not in copies:
        copies[source.__this__] = source, plain(vtk_to_numpy(source), REALS)
    return copies[source.__this__][1]


def rows_in(lists: Any) -> dict[str, Any]:
    if lists is None or not lists.IsA("vtkCellArray"):
        return {} if lists is None else rows_of(vtk_to_numpy(lists))
    return rows_of(*map(vtk_to_numpy, [lists.GetConnectivityArray(), lists.GetOffsetsArray()]))


def lattice_of(data: Any) -> dict[str, Any]:
    first, last = data.GetExtent()[::2], data.GetExtent()[1::2]
    own = {"first_index": first, "lattice": [high - low + 1 for low, high in zip(first, last)]}
    if data.IsA("vtkImageData"):
        own.update(origin=data.GetOrigin(), spacing=data.GetSpacing(),
                   direction=data.GetDirectionMatrix().GetData())
    elif data.IsA("vtkRectilinearGrid"):
        own["ticks"] = [plain(vtk_to_numpy(getattr(data, f"Get{axis}Coordinates")()), ("f8",))
                        for axis in "XYZ"]
        if np.less(list(map(len, own["ticks"])), own["lattice"]).any():
            raise InputError("The rectilinear grid is damaged: an axis lacks coordinates. Export "
                             "it again.")
    return own


def cells_of(data: Any) -> dict[str, Any]:
    if data.IsA("vtkPolyData"):
        return {"groups": [{"types": [kind], "nodes": rows_in(lists)} for kind, lists in [
            (vtk.VTK_POLY_VERTEX, data.GetVerts()), (vtk.VTK_POLY_LINE, data.GetLines()),
            (vtk.VTK_POLYGON, data.GetPolys()), (vtk.VTK_TRIANGLE_STRIP, data.GetStrips())]]}
    if data.IsA("vtkExplicitStructuredGrid"):
        return {"groups": [{"types": [vtk.VTK_HEXAHEDRON], "nodes": rows_in(data.GetCells())}]}
    if not data.IsA("vtkUnstructuredGrid"):
        raise InputError(f"A {data.GetClassName()} cannot be read. Apply Append Datasets first.")
    # From VTK 9.6 on, GetCellTypes gives the array. From 9.4 on, polyhedra have lists of their own.
    types = data.GetCellTypes() if "vtkDataArray" in data.GetCellTypes.__doc__ else \
        data.GetCellTypesArray()
    prefix = "GetPolyhedron" if hasattr(data, "GetPolyhedronFaces") else "Get"
    return {"groups": [{"types": plain(vtk_to_numpy(types), ("u1",)),
                        "nodes": rows_in(data.GetCells())}],
            "faces": rows_in(getattr(data, f"{prefix}Faces")()),
            "faces_of_cells": rows_in(getattr(data, f"{prefix}FaceLocations")())}


def datasets_of(root: Any, is_read: Callable[[str], bool], takes_overlaps: bool = True,
                selectors: Sequence[str] = (), assembly: str = "Hierarchy") -> list[dict]:
    entries, copies, datasets = list_blocks(root, takes_overlaps), dict[str, Any](), []
    hierarchy = vtk.vtkDataAssembly()
    if selectors and any(map(root.IsA, TREES)):
        vtk.vtkDataAssemblyUtilities.GenerateHierarchy(root, hierarchy, None)
    choices = {selector: selected(root, selector, hierarchy, assembly) for selector in selectors}
    for entry in entries:
        data, _, label, name = entry
        own = {"name": name, "label": label, "point_count": data.GetNumberOfPoints(),
               "cell_count": data.GetNumberOfCells(),
               "selectors": [text for text, (key, found) in choices.items() if entry[key] in found],
               "arrays": arrays_of(data.GetPointData(), 0, is_read)
               + arrays_of(data.GetCellData(), 1, is_read),
               "points": points_in(data, copies) if data.IsA("vtkPointSet") else None}
        is_lattice = any(map(data.IsA, ["vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid"]))
        ids = data.GetPointData().GetGlobalIds()
        if ids is not None and ids.GetNumberOfValues() == own["point_count"]:
            own["global_ids"] = plain(vtk_to_numpy(ids), INDICES)
        datasets.append({**own, **(lattice_of if is_lattice else cells_of)(data)}
                        if own["cell_count"] else own)
    return datasets
