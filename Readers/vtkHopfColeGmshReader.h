/**
 * @class vtkHopfColeGmshReader
 * @brief Reads Gmsh's .msh files: versions 2.2 and 4.1, text or binary, of orders 1 to 4.
 */
#ifndef vtkHopfColeGmshReader_h
#define vtkHopfColeGmshReader_h

#include "vtkHopfColeMeshReader.h"

class VTKHOPFCOLEDISTANCEREADERS_EXPORT vtkHopfColeGmshReader : public vtkHopfColeMeshReader {
public:
  static vtkHopfColeGmshReader *New();
  vtkTypeMacro(vtkHopfColeGmshReader, vtkHopfColeMeshReader);

  /** Turns down Fluent's .msh files, where VTK has a reader for them. */
  int CanReadFile(const char *path);

protected:
  vtkHopfColeGmshReader();
  ~vtkHopfColeGmshReader() override = default;
};

#endif
