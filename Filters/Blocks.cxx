#include "Blocks.h"

#include "Failure.h"

#include <vtkCompositeDataIterator.h>
#include <vtkDataAssembly.h>
#include <vtkDataAssemblyUtilities.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkSmartPointer.h>

#include <set>

namespace hopfcole {
namespace {

template <typename Composite>
std::string childName(Composite &parent, unsigned int child) {
  const char *name = parent.HasMetaData(child)
                         ? parent.GetMetaData(child)->Get(vtkCompositeDataSet::NAME())
                         : nullptr;
  return name && *name ? name : text("Block", child);
}

class BlockLister {
public:
  bool takesOverlaps = false;
  std::vector<Block> blocks;

  // NOLINTNEXTLINE(misc-no-recursion): a multiblock is a tree
  void visit(vtkDataObject *node, Block block) {
    ++nextFlatIndex;
    if (node && (node->IsA("vtkOverlappingAMR") || node->IsA("vtkNonOverlappingAMR"))) {
      if (!takesOverlaps)
        refuse(*node, ", or set Route to Straight.");
      visitLeaves(*vtkCompositeDataSet::SafeDownCast(node), block);
    } else if (auto *tree = vtkMultiBlockDataSet::SafeDownCast(node)) {
      for (unsigned int child = 0; child < tree->GetNumberOfBlocks(); ++child)
        visit(tree->GetBlock(child),
              {nullptr, nextFlatIndex, static_cast<int>(nextFlatIndex), childName(*tree, child)});
    } else if (auto *collection = vtkPartitionedDataSetCollection::SafeDownCast(node)) {
      for (unsigned int child = 0; child < collection->GetNumberOfPartitionedDataSets(); ++child)
        visit(collection->GetPartitionedDataSet(child),
              {nullptr, nextFlatIndex, static_cast<int>(child), childName(*collection, child)});
    } else if (auto *partitions = vtkPartitionedDataSet::SafeDownCast(node)) {
      for (unsigned int child = 0; child < partitions->GetNumberOfPartitions(); ++child)
        visit(partitions->GetPartitionAsDataObject(child), block);
    } else if (auto *data = vtkDataSet::SafeDownCast(node)) {
      block.data = data;
      blocks.push_back(std::move(block));
    } else if (node && (node->IsA("vtkCompositeDataSet") || node->IsA("vtkHyperTreeGrid"))) {
      refuse(*node, ".");
    }
  }

private:
  [[noreturn]] static void refuse(vtkDataObject &node, const char *ending) {
    throw Failure(text("The cells of a ", node.GetClassName(),
                       " do not meet face to face. Apply Resample To Image first", ending));
  }

  void visitLeaves(vtkCompositeDataSet &levels, Block block) {
    const auto leaf = vtk::TakeSmartPointer(levels.NewIterator());
    for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem())
      if ((block.data = vtkDataSet::SafeDownCast(leaf->GetCurrentDataObject())))
        blocks.push_back(block);
  }

  unsigned int nextFlatIndex = 0;
};

std::set<unsigned int> selectIndices(const vtkDataAssembly *tree, const std::string &selector) {
  if (!tree)
    return {};
  const auto indices = tree->GetDataSetIndices(tree->SelectNodes({selector}));
  return {indices.begin(), indices.end()};
}

} // namespace

std::vector<Block> listBlocks(vtkDataObject *input, bool takesOverlaps) {
  BlockLister lister;
  lister.takesOverlaps = takesOverlaps;
  lister.visit(input, {});
  return std::move(lister.blocks);
}

std::vector<bool> selectBlocks(vtkDataObject *input, const std::vector<Block> &blocks,
                               const std::string &selector, const std::string &assemblyName) {
  auto *collection = vtkPartitionedDataSetCollection::SafeDownCast(input);
  vtkNew<vtkDataAssembly> hierarchy;
  if (collection || vtkMultiBlockDataSet::SafeDownCast(input))
    vtkDataAssemblyUtilities::GenerateHierarchy(vtkCompositeDataSet::SafeDownCast(input),
                                                hierarchy);

  // The hierarchy holds flat indices, and the assembly positions in the collection.
  const auto flatIndices = selectIndices(hierarchy, selector);
  const auto positions =
      selectIndices(collection ? collection->GetDataAssembly() : nullptr, selector);
  const bool inHierarchy = assemblyName == vtkDataAssemblyUtilities::HierarchyName()
                               ? !flatIndices.empty()
                               : positions.empty();
  std::vector<bool> selected;
  selected.reserve(blocks.size());
  // VTK drops spaces and accents from the names in its trees, so the name as it is serves too.
  for (const Block &block : blocks)
    selected.push_back(
        (inHierarchy ? flatIndices.count(block.flatIndex) : positions.count(block.label)) > 0 ||
        (flatIndices.empty() && positions.empty() && !block.name.empty() &&
         selector == "//" + block.name));
  return selected;
}

void copyBlocks(vtkDataObject *input, vtkDataObject *output) {
  auto *source = vtkCompositeDataSet::SafeDownCast(input);
  auto *target = vtkCompositeDataSet::SafeDownCast(output);
  if (!source || !target) {
    output->ShallowCopy(input);
    return;
  }
  target->CopyStructure(source);
  target->GetFieldData()->ShallowCopy(source->GetFieldData());
  const auto leaf = vtk::TakeSmartPointer(source->NewIterator());
  for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem()) {
    const auto copy = vtk::TakeSmartPointer(leaf->GetCurrentDataObject()->NewInstance());
    copy->ShallowCopy(leaf->GetCurrentDataObject());
    target->SetDataSet(leaf, copy);
  }
}

std::string nameOf(const Block &block) {
  return block.name.empty() ? "" : text("'", block.name, "' (index ", block.label, ")");
}

std::string ofBlock(const Block &block) {
  return block.name.empty() ? "" : " of block " + nameOf(block);
}

} // namespace hopfcole
