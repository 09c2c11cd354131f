/**
 * @class vtkHopfColeMeshReader
 * @brief What the readers of Gmsh's and SU2's meshes share.
 *
 * The output has an unstructured grid for each physical group or marker, under its name, with
 * global point ids. Piece 0 holds the whole mesh, and the other pieces the same blocks, empty. A
 * file that cannot be read gives one error, an error code, and an output with no blocks.
 */
#ifndef vtkHopfColeMeshReader_h
#define vtkHopfColeMeshReader_h

#include "vtkHopfColeDistanceReadersModule.h"

#include <vtkMultiBlockDataSetAlgorithm.h>

#include <string>

class VTKHOPFCOLEDISTANCEREADERS_EXPORT vtkHopfColeMeshReader
    : public vtkMultiBlockDataSetAlgorithm {
public:
  vtkTypeMacro(vtkHopfColeMeshReader, vtkMultiBlockDataSetAlgorithm);
  void PrintSelf(ostream &os, vtkIndent indent) override;

  ///@{
  /** The file's path, in UTF-8. */
  void SetFileName(const char *path);
  const char *GetFileName() const { return this->FileName.c_str(); }
  ///@}

  vtkHopfColeMeshReader(const vtkHopfColeMeshReader &) = delete;
  void operator=(const vtkHopfColeMeshReader &) = delete;

protected:
  /** Takes an hcd_file_format. */
  explicit vtkHopfColeMeshReader(int format);
  ~vtkHopfColeMeshReader() override = default;

  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  const int Format;
  std::string FileName;
};

#endif
