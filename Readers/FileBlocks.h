// A parsed mesh file as a multiblock dataset.
#ifndef HOPFCOLE_FILE_BLOCKS_H
#define HOPFCOLE_FILE_BLOCKS_H

#include "mesh_file.h"

#include <string>
#include <vector>

class vtkMultiBlockDataSet;

namespace hopfcole {

struct BlockName {
  int zone = 0;
  std::string name;
};

// All that a rank without the file needs.
using Outline = std::vector<BlockName>;

Outline outlineOf(const hcd_mesh_file &file);

// Without a file the blocks are empty, and have the same arrays.
void makeBlocks(hcd_file_format format, const Outline &outline, const hcd_mesh_file *file,
                vtkMultiBlockDataSet &output);

} // namespace hopfcole

#endif
