"""Opens a user's mesh with all its patches loaded, and lists them by name."""
from pathlib import Path
from typing import Any

from paraview import simple
from vtkmodules.vtkCommonCore import vtkLogger
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkDataSet
from vtkmodules.vtkFiltersExtraction import vtkExtractBlockUsingDataAssembly


def datasets(data: Any) -> list[Any]:
    if not isinstance(data, vtkCompositeDataSet):
        return [data]
    found, walk = [], data.NewIterator()
    while not walk.IsDoneWithTraversal():
        found.append(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return found


def dimension(data: Any) -> int:
    """That of the cells at either end of each block, or -1 with no cells."""
    return max((block.GetCell(cell).GetCellDimension() for block in datasets(data)
                if isinstance(block, vtkDataSet) and block.GetNumberOfCells()
                for cell in (0, block.GetNumberOfCells() - 1)), default=-1)


def list_patches(mesh: Any) -> dict[str, list[str]]:
    """The selectors of the blocks that have a lower dimension than the domain, by their names."""
    tree = mesh.GetDataInformation().GetHierarchy()
    data = mesh.GetClientSideObject().GetOutputDataObject(0)
    if not isinstance(data, vtkCompositeDataSet):
        return {}
    patches: dict[str, list[str]] = {}
    of_domain = dimension(data)
    extract = vtkExtractBlockUsingDataAssembly()
    extract.SetInputData(data)
    for node in tree.GetChildNodes(0, True):
        if tree.GetNumberOfChildren(node) == 0:
            extract.SetSelector(tree.GetNodePath(node))
            extract.Update()
            if 0 <= dimension(extract.GetOutputDataObject(0)) < of_domain:
                name = tree.GetAttributeOrDefault(node, "label", tree.GetNodeName(node))
                patches.setdefault(name, []).append(tree.GetNodePath(node))
    return patches


def load_sets(reader: Any) -> None:
    reader.UpdatePipelineInformation()
    for name in "SideSets", "NodeSets":
        setattr(reader, name, reader.GetProperty(name).Available)


def load_patches(case: Any) -> None:
    case.MeshRegions = [name for name in case.MeshRegions.Available
                        if name == "internalMesh" or name.startswith("patch/")]
    if "Decomposepolyhedra" in case.ListProperties():  # later ParaViews keep polyhedra whole
        case.Decomposepolyhedra = 0


def open_cgns(path: Path) -> Any:
    """The CGNS reader skips a structured zone's patches unless they have families. The IOSS reader
    loads them, but may end the process on an unstructured zone."""
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)  # it warns of each skipped patch
    reader = simple.CGNSSeriesReader(FileNames=[str(path)], LoadPatches=1)
    reader.UpdatePipeline()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
    if list_patches(reader) or not reader.GetDataInformation().DataSetTypeIsA("vtkStructuredGrid"):
        return reader
    return simple.IOSSReader(FileName=[str(path)])


def open_mesh(path: Path) -> Any:
    """Raises a RuntimeError that words the cause."""
    if not path.exists():
        raise RuntimeError("there is no such file.")
    try:
        mesh = open_cgns(path) if path.suffix == ".cgns" else simple.OpenDataFile(str(path))
    except RuntimeError:
        raise RuntimeError("ParaView cannot read it. Save the mesh as .vtk or .vtu.") from None
    if mesh.GetXMLName() == "OpenFOAMReader":
        load_patches(mesh)
    elif mesh.GetXMLName() == "IOSSReader":
        load_sets(mesh)
    mesh.UpdatePipeline()
    if mesh.GetDataInformation().GetNumberOfCells() == 0:
        raise RuntimeError("no cells could be read from it.")
    return mesh
