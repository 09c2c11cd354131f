#include "Blocks.h"

#include "Failure.h"
#include "NodeFinder.h"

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

#include <map>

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

std::vector<unsigned int> selectIndices(const NodeFinder &finder, const std::string &selector) {
  return finder.tree ? finder.tree->GetDataSetIndices(finder.find(selector))
                     : std::vector<unsigned int>();
}

} // namespace

std::vector<Block> listBlocks(vtkDataObject *input, bool takesOverlaps) {
  BlockLister lister;
  lister.takesOverlaps = takesOverlaps;
  lister.visit(input, {});
  return std::move(lister.blocks);
}

BlockSelectors selectBlocks(vtkDataObject *input, const std::vector<Block> &blocks,
                            const std::vector<std::string> &selectors,
                            const std::string &assemblyName) {
  BlockSelectors selected(blocks.size());
  if (selectors.empty())
    return selected;
  auto *collection = vtkPartitionedDataSetCollection::SafeDownCast(input);
  vtkNew<vtkDataAssembly> tree;
  if (collection || vtkMultiBlockDataSet::SafeDownCast(input))
    vtkDataAssemblyUtilities::GenerateHierarchy(vtkCompositeDataSet::SafeDownCast(input), tree);
  const NodeFinder hierarchy(tree), assembly(collection ? collection->GetDataAssembly() : nullptr);

  // The hierarchy holds flat indices, and the assembly positions in the collection. VTK drops
  // spaces and accents from the names in its trees, so the name as it is serves too.
  std::map<unsigned int, std::vector<std::size_t>> byFlatIndex, byPosition;
  std::map<std::string, std::vector<std::size_t>> byName;
  for (std::size_t number = 0; number < blocks.size(); ++number) {
    byFlatIndex[blocks[number].flatIndex].push_back(number);
    byPosition[blocks[number].label].push_back(number);
    if (!blocks[number].name.empty())
      byName["//" + blocks[number].name].push_back(number);
  }
  for (std::size_t selector = 0; selector < selectors.size(); ++selector) {
    const auto choose = [&](const std::vector<std::size_t> &numbers) {
      for (const std::size_t number : numbers)
        selected[number].push_back(selector);
    };
    const auto flatIndices = selectIndices(hierarchy, selectors[selector]);
    const auto positions = selectIndices(assembly, selectors[selector]);
    const bool inHierarchy = assemblyName == vtkDataAssemblyUtilities::HierarchyName()
                                 ? !flatIndices.empty()
                                 : positions.empty();
    for (const unsigned int index : inHierarchy ? flatIndices : positions)
      choose((inHierarchy ? byFlatIndex : byPosition)[index]);
    if (flatIndices.empty() && positions.empty())
      choose(byName[selectors[selector]]);
  }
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

} // namespace hopfcole
