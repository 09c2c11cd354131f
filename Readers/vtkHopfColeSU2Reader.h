/**
 * @class vtkHopfColeSU2Reader
 * @brief Reads SU2's native meshes, in 2D and 3D, of one zone or several.
 */
#ifndef vtkHopfColeSU2Reader_h
#define vtkHopfColeSU2Reader_h

#include "vtkHopfColeMeshReader.h"

class VTKHOPFCOLEDISTANCEREADERS_EXPORT vtkHopfColeSU2Reader : public vtkHopfColeMeshReader {
public:
  static vtkHopfColeSU2Reader *New();
  vtkTypeMacro(vtkHopfColeSU2Reader, vtkHopfColeMeshReader);

protected:
  vtkHopfColeSU2Reader();
  ~vtkHopfColeSU2Reader() override = default;
};

#endif
