#include "vtkHopfColeGmshReader.h"

#include "mesh_file.h"

#include <vtkObjectFactory.h>
#include <vtkVersionMacros.h>

#include <fstream>

vtkStandardNewMacro(vtkHopfColeGmshReader);

vtkHopfColeGmshReader::vtkHopfColeGmshReader() : vtkHopfColeMeshReader(HCD_FORMAT_GMSH) {}

// Any other file is taken, so that a damaged one gets its cause and not "no reader".
int vtkHopfColeGmshReader::CanReadFile(const char *path) {
  constexpr bool hasFluentReader = VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 0);
  char first = 0;
  std::ifstream(path ? path : "") >> first;
  return first != '(' || !hasFluentReader;
}
