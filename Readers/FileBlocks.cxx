#include "FileBlocks.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDataAssembly.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <map>
#include <new>
#include <set>

namespace hopfcole {
namespace {

template <typename Array>
vtkSmartPointer<Array> makeArray(const char *name, vtkIdType count, int components = 1) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(count * components))
    throw std::bad_alloc();
  return array;
}

template <typename Array, typename Value>
vtkSmartPointer<Array> copyOf(const char *name, const Value *values, vtkIdType count,
                              int components = 1) {
  auto array = makeArray<Array>(name, count, components);
  std::copy_n(values, count * components, array->GetPointer(0));
  return array;
}

// The arrays have the names that meshio gives them, which the filter knows.
vtkSmartPointer<vtkUnstructuredGrid> makeGrid(hcd_file_format format, const hcd_file_block &block) {
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  vtkNew<vtkPoints> points;
  points->SetData(copyOf<vtkDoubleArray>("Points", block.points, block.point_count, 3));
  grid->SetPoints(points);
  grid->GetPointData()->SetGlobalIds(
      copyOf<vtkIdTypeArray>("GlobalNodeId", block.point_ids, block.point_count));

  const vtkIdType count = block.cell_count;
  vtkNew<vtkCellArray> cells;
  if (count > 0)
    cells->SetData(copyOf<vtkIdTypeArray>(nullptr, block.starts, count + 1),
                   copyOf<vtkIdTypeArray>(nullptr, block.nodes, block.starts[count]));
  grid->SetCells(copyOf<vtkUnsignedCharArray>(nullptr, block.types, count).Get(), cells.Get());

  const bool isGmsh = format == HCD_FORMAT_GMSH;
  const auto numbers = makeArray<vtkIntArray>(isGmsh ? "gmsh:physical" : "su2:tag", count);
  std::fill_n(numbers->GetPointer(0), count, block.number);
  grid->GetCellData()->AddArray(numbers);
  if (isGmsh)
    grid->GetCellData()->AddArray(copyOf<vtkIntArray>("gmsh:geometrical", block.entities, count));
  return grid;
}

void append(vtkMultiBlockDataSet &parent, const std::string &name, vtkDataObject *child) {
  const unsigned int index = parent.GetNumberOfBlocks();
  parent.SetBlock(index, child);
  parent.GetMetaData(index)->Set(vtkCompositeDataSet::NAME(), name.c_str());
}

std::string selectorOf(const std::string &name) {
  return vtkDataAssembly::MakeValidNodeName(name.c_str());
}

} // namespace

// A selector keeps only the ASCII letters, digits and "_-." of a name. Names that would so be
// chosen together, as any two in Greek, get their block's position added. So does one that VTK
// reserves.
Outline outlineOf(const hcd_mesh_file &file) {
  const auto unreserved = [](const std::string &name) {
    return vtkDataAssembly::IsNodeNameReserved(name.c_str()) ? name + "_" : name;
  };
  Outline outline;
  std::map<std::string, std::set<std::string>> namesBySelector;
  for (int index = 0; index < file.block_count; ++index) {
    outline.push_back({file.blocks[index].zone, unreserved(file.blocks[index].name)});
    namesBySelector[selectorOf(outline.back().name)].insert(outline.back().name);
  }
  for (int index = 0; index < file.block_count; ++index) {
    std::string &name = outline[index].name;
    const std::string selector = selectorOf(name);
    if (selector != name && namesBySelector[selector].size() > 1)
      name += " _" + std::to_string(index);
  }
  return outline;
}

void makeBlocks(hcd_file_format format, const Outline &outline, const hcd_mesh_file *file,
                vtkMultiBlockDataSet &output) {
  const bool hasZones = !outline.empty() && outline.back().zone > 0;
  vtkMultiBlockDataSet *parent = &output;
  for (std::size_t index = 0; index < outline.size(); ++index) {
    const BlockName &block = outline[index];
    if (hasZones && (index == 0 || block.zone != outline[index - 1].zone)) {
      vtkNew<vtkMultiBlockDataSet> zone;
      append(output, "zone_" + std::to_string(block.zone + 1), zone);
      parent = zone;
    }
    append(*parent, block.name, makeGrid(format, file ? file->blocks[index] : hcd_file_block{}));
  }
}

} // namespace hopfcole
