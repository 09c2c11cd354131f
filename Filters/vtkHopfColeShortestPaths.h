/**
 * @class vtkHopfColeShortestPaths
 * @brief The shortest path from each of some points to the wall, as a line.
 *
 * Port 0 must be connected to a vtkHopfColeDistance, whose mesh, wall and route it takes. Every
 * point of port 1 is a start.
 *
 * The output has one polyline for each start, in their order, with the cell arrays Length and
 * StartId. A start that is off the mesh or cannot reach the wall gets none, and a warning. The
 * filter solves once for each solve of its input, and not when the starts move. It takes one rank.
 */
#ifndef vtkHopfColeShortestPaths_h
#define vtkHopfColeShortestPaths_h

#include "vtkHopfColeDistanceFiltersModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <memory>

class VTKHOPFCOLEDISTANCEFILTERS_EXPORT vtkHopfColeShortestPaths : public vtkPolyDataAlgorithm {
public:
  static vtkHopfColeShortestPaths *New();
  vtkTypeMacro(vtkHopfColeShortestPaths, vtkPolyDataAlgorithm);
  void PrintSelf(ostream &os, vtkIndent indent) override;

  vtkHopfColeShortestPaths(const vtkHopfColeShortestPaths &) = delete;
  void operator=(const vtkHopfColeShortestPaths &) = delete;

  /** Connects port 1: any dataset or composite dataset. */
  void SetStartsConnection(vtkAlgorithmOutput *starts);

  /** How many runs have solved. The others only traced paths. */
  vtkGetMacro(SolveCount, int);

protected:
  vtkHopfColeShortestPaths();
  ~vtkHopfColeShortestPaths() override;

  int FillInputPortInformation(int port, vtkInformation *info) override;
  int RequestData(vtkInformation *request, vtkInformationVector **inputs,
                  vtkInformationVector *outputs) override;

private:
  void Run(vtkDataObject *mesh, vtkDataObject *starts, vtkPolyData *output);

  int SolveCount = 0;

  struct Internals;
  std::unique_ptr<Internals> Internal;
};

#endif
