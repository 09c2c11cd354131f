"""VTK datasets and composites as blocks, and the selectors that choose among them."""
from __future__ import annotations

import itertools
from functools import partial
from typing import Any, Iterator, Sequence

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet, vtkRectilinearGridToPointSet

from ._blocks import INTEGERS, REALS, Block, offsets_of, plain
from ._cells import listed_cells, read_cells
from ._library import InputError

GHOSTS = vtk.vtkDataSetAttributes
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


def values_of(array: Any) -> np.ndarray:
    if not array.IsA("vtkDataArray"):
        return np.empty(0, object)
    if array.IsA("vtkBitArray"):
        bits, array = array, vtkUnsignedCharArray()
        array.DeepCopy(bits)
    return vtk_to_numpy(array)


def arrays_of(attributes: Any) -> dict[str, Any]:
    arrays = map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays()))
    return {array.GetName(): partial(values_of, array) for array in arrays if array.GetName()}


def converted(data: Any, converter: Any) -> Any:
    bare = data.NewInstance()
    bare.CopyStructure(data)
    converter.SetInputData(bare)
    converter.Update()
    return converter.GetOutput()


def point_set(data: Any) -> Any:
    """The dataset as polydata, or as a structured or an unstructured grid."""
    if any(map(data.IsA, ["vtkPolyData", "vtkStructuredGrid", "vtkUnstructuredGrid"])):
        return data
    return converted(data, vtkImageDataToPointSet() if data.IsA("vtkImageData") else
                     vtkRectilinearGridToPointSet() if data.IsA("vtkRectilinearGrid") else
                     vtkAppendFilter())


def flagged(ghosts: Any, count: int, mask: int) -> np.ndarray | None:
    """None unless some flag is set."""
    is_whole = ghosts is not None and ghosts.GetNumberOfValues() >= count
    flags = vtk_to_numpy(ghosts)[:count] & mask != 0 if is_whole else None
    return flags if flags is not None and flags.any() else None


def cells_at(data: Any, lattice: tuple[int, ...], marks: np.ndarray) -> np.ndarray:
    """Which cells have a marked point."""
    if not lattice:
        _, offsets, nodes = listed_cells(point_set(data))
        return np.diff(offsets_of(marks.take(nodes, mode="clip"))[offsets]) > 0
    marks = marks.reshape([size for size in lattice[::-1] if size > 1])
    for _ in range(marks.ndim):
        marks = np.moveaxis(marks[1:] | marks[:-1], 0, -1)
    return marks.ravel()


def coordinates(data: Any, copies: dict[str, Any]) -> np.ndarray:
    """Datasets that share one array of points must share its copy too."""
    source = point_set(data).GetPoints().GetData()
    if source.__this__ not in copies:
        copies[source.__this__] = source, plain(vtk_to_numpy(source), REALS)
    return copies[source.__this__][1]


def read(block: Block, copies: dict[str, Any]) -> None:
    data, core, lattice = block.dataset, block.core, tuple[Any, ...]()
    core["point_count"] = count = data.GetNumberOfPoints()
    if count == 0:
        return
    block.make_points = partial(coordinates, data, copies)
    if any(map(data.IsA, ["vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid"])):
        extent = data.GetExtent()
        lattice = tuple(high - low + 1 for low, high in zip(extent[::2], extent[1::2]))
    elif data.GetExtentType() != vtk.VTK_3D_EXTENT:
        for name, array, types in [("global_ids", data.GetPointData().GetGlobalIds(), INTEGERS),
                                   ("point_ghosts", data.GetPointGhostArray(), (np.uint8,))]:
            if array is not None and array.GetNumberOfValues() == count:
                core[name] = plain(vtk_to_numpy(array), types)
    if data.GetNumberOfCells() == 0:
        return
    block.cells_at = partial(cells_at, data, lattice)
    hidden = flagged(data.GetCellGhostArray(), data.GetNumberOfCells(),
                     GHOSTS.HIDDENCELL | GHOSTS.REFINEDCELL)
    if (marks := flagged(data.GetPointGhostArray(), count, GHOSTS.HIDDENPOINT)) is not None:
        hidden = block.cells_at(marks) | (False if hidden is None else hidden)
    if not lattice:
        core.update(read_cells(point_set(data), block.complete()["points"], hidden, block.where))
        return
    core.update(lattice=lattice, cell_count=data.GetNumberOfCells())
    if hidden is not None:
        core["shapes"] = np.where(hidden, np.uint8(0), np.uint8(vtk.VTK_HEXAHEDRON))


def blocks_of(root: Any, is_free: bool, takes_overlaps: bool = True, selectors: Sequence[str] = (),
              assembly: str = "Hierarchy") -> list[Block]:
    entries, copies = list_blocks(root, takes_overlaps), dict[str, Any]()
    hierarchy = vtk.vtkDataAssembly()
    if selectors and any(map(root.IsA, TREES)):
        vtk.vtkDataAssemblyUtilities.GenerateHierarchy(root, hierarchy, None)
    choices = {selector: selected(root, selector, hierarchy, assembly) for selector in selectors}
    blocks = []
    for entry in entries:
        data, _, label, name = entry
        name = f"Walls/{name}".rstrip("/") if is_free else name
        arrays = {"point": arrays_of(data.GetPointData()), "cell": arrays_of(data.GetCellData())}
        blocks.append(Block({"is_free": is_free}, name, label, data, arrays, {
            selector for selector, (key, chosen) in choices.items() if entry[key] in chosen}))
        read(blocks[-1], copies)
    return blocks
