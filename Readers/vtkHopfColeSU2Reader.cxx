#include "vtkHopfColeSU2Reader.h"

#include "mesh_file.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkHopfColeSU2Reader);

vtkHopfColeSU2Reader::vtkHopfColeSU2Reader() : vtkHopfColeMeshReader(HCD_FORMAT_SU2) {}
