#include "vtkHopfColeGmshReader.h"

#include "mesh_file.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkHopfColeGmshReader);

vtkHopfColeGmshReader::vtkHopfColeGmshReader() : vtkHopfColeMeshReader(HCD_FORMAT_GMSH) {}
