/**
 * @class vtkHopfColeDistance
 * @brief The length of the shortest path to a wall that stays inside a mesh.
 *
 * Port 0 takes any dataset or composite dataset. Its cells of the highest dimension are the domain.
 * The wall is the union of what the wall ids, the wall blocks and the optional port 1 choose, or
 * the whole boundary if they choose nothing.
 *
 * Input array 0 holds the wall ids, on cells or on points. Input array 1 is the point array that
 * ARRAY takes as the reference.
 *
 * The output is the input with the point arrays Distance, ViscousDistance, Phi, ExactDistance,
 * Error and ViscousError. After an error or an abort it is empty. In parallel, a volume is solved
 * where it lies.
 */
#ifndef vtkHopfColeDistance_h
#define vtkHopfColeDistance_h

#include "vtkHopfColeDistanceFiltersModule.h"

#include <vtkPassInputTypeAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

class vtkIntArray;
class vtkMultiProcessController;

namespace hopfcole {
class Case;
} // namespace hopfcole

class VTKHOPFCOLEDISTANCEFILTERS_EXPORT vtkHopfColeDistance : public vtkPassInputTypeAlgorithm {
public:
  static vtkHopfColeDistance *New();
  vtkTypeMacro(vtkHopfColeDistance, vtkPassInputTypeAlgorithm);
  void PrintSelf(ostream &os, vtkIndent indent) override;

  vtkHopfColeDistance(const vtkHopfColeDistance &) = delete;
  void operator=(const vtkHopfColeDistance &) = delete;

  enum Schemes { FITTED = 0, PAPER, PAPER_LUMPED, GEOMETRIC };
  enum Corrections { AUTOMATIC_CORRECTION = 0, NO_CORRECTION, EXTRAPOLATED, SHARP };
  enum OuterConditions { SONER = 0, ROBIN };
  enum Solvers { AUTOMATIC_SOLVER = 0, MUMPS, ITERATIVE, HYPRE, MULTIGRID };
  enum References { NEAREST_WALL = 0, EXPRESSION, ARRAY, NO_REFERENCE, SHORTEST_WAY };
  enum Routes { INSIDE = 0, STRAIGHT };

  /** Connects port 1: a dataset whose cells, or bare points, are wall, on the mesh or free. */
  void SetWallsConnection(vtkAlgorithmOutput *walls);

  /** Input array 0 is taken as it is: ParaView would otherwise average its ids. */
  using Superclass::SetInputArrayToProcess;
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char *name) override;

  ///@{
  /** The values of input array 0 that mark the wall. With no array, a usual one is looked for. */
  void AddWallId(int id);
  void ClearWallIds();
  ///@}

  ///@{
  /** Selectors, as in Extract Block, of the blocks that are wall. */
  void AddWallBlock(const char *selector);
  void ClearWallBlocks();
  ///@}

  ///@{
  /** Faces inside the mesh that no path may cross, chosen as the wall is. */
  void AddObstacleId(int id);
  void ClearObstacleIds();
  void AddObstacleBlock(const char *selector);
  void ClearObstacleBlocks();
  ///@}

  ///@{
  /** The periodic sides, chosen as the wall is. With no transform given, they tell it. */
  void AddPeriodicId(int id);
  void ClearPeriodicIds();
  void AddPeriodicBlock(const char *selector);
  void ClearPeriodicBlocks();
  ///@}

  ///@{
  /** Up to three periodic translations, a component at a time, and a rotation in degrees. */
  void AddPeriodicTranslationComponent(double component);
  void ClearPeriodicTranslations();
  vtkSetMacro(PeriodicAngle, double);
  vtkGetMacro(PeriodicAngle, double);
  vtkSetVector3Macro(PeriodicAxis, double);
  vtkGetVector3Macro(PeriodicAxis, double);
  vtkSetVector3Macro(PeriodicCenter, double);
  vtkGetVector3Macro(PeriodicCenter, double);
  ///@}

  ///@{
  /** STRAIGHT measures through anything, and leaves Phi and ViscousDistance out. */
  vtkSetMacro(Route, int);
  vtkGetMacro(Route, int);
  ///@}

  ///@{
  /** The search stops here, and farther points get this value. 0, the default, is no limit. */
  vtkSetMacro(MaxDistance, double);
  vtkGetMacro(MaxDistance, double);
  ///@}

  ///@{
  /** The tree that selectors try first: "Hierarchy", the default, or "Assembly". */
  vtkSetStdStringFromCharMacro(AssemblyName);
  vtkGetCharFromStdStringMacro(AssemblyName);
  ///@}

  ///@{
  /** The method. hcd.h describes each option. */
  vtkSetMacro(Scheme, int);
  vtkGetMacro(Scheme, int);
  vtkSetMacro(Viscosity, double);
  vtkGetMacro(Viscosity, double);
  vtkSetMacro(Correction, int);
  vtkGetMacro(Correction, int);
  vtkSetMacro(OuterCondition, int);
  vtkGetMacro(OuterCondition, int);
  vtkSetMacro(Solver, int);
  vtkGetMacro(Solver, int);
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  vtkSetMacro(MaxIterations, int);
  vtkGetMacro(MaxIterations, int);
  ///@}

  ///@{
  /** What ExactDistance holds. The expression is in x, y and z. */
  vtkSetMacro(Reference, int);
  vtkGetMacro(Reference, int);
  vtkSetStdStringFromCharMacro(ReferenceExpression);
  vtkGetCharFromStdStringMacro(ReferenceExpression);
  ///@}

  ///@{
  /** Optional outputs, off by default. The cell distance is the cell array Distance. */
  vtkSetMacro(ComputeDirection, bool);
  vtkGetMacro(ComputeDirection, bool);
  vtkBooleanMacro(ComputeDirection, bool);
  vtkSetMacro(ComputeNearestWallId, bool);
  vtkGetMacro(ComputeNearestWallId, bool);
  vtkBooleanMacro(ComputeNearestWallId, bool);
  vtkSetMacro(ComputeRelativeError, bool);
  vtkGetMacro(ComputeRelativeError, bool);
  vtkBooleanMacro(ComputeRelativeError, bool);
  vtkSetMacro(ComputeCellDistance, bool);
  vtkGetMacro(ComputeCellDistance, bool);
  vtkBooleanMacro(ComputeCellDistance, bool);
  vtkSetMacro(ComputeFirstCellDistance, bool);
  vtkGetMacro(ComputeFirstCellDistance, bool);
  vtkBooleanMacro(ComputeFirstCellDistance, bool);
  vtkSetMacro(ComputeSignedDistance, bool);
  vtkGetMacro(ComputeSignedDistance, bool);
  vtkBooleanMacro(ComputeSignedDistance, bool);
  vtkSetMacro(ComputeNearestWallPoint, bool);
  vtkGetMacro(ComputeNearestWallPoint, bool);
  vtkBooleanMacro(ComputeNearestWallPoint, bool);
  ///@}

  ///@{
  /** Point or cell arrays of the wall. Each gives Wall_<name>, its value at the nearest wall point.
   */
  void AddWallArray(const char *name);
  void ClearWallArrays();
  ///@}

  ///@{
  /** What the last run chose and found. The errors are NaN where it had no reference. */
  vtkGetCharFromStdStringMacro(UsedWall);
  vtkGetCharFromStdStringMacro(UsedPeriods);
  vtkGetCharFromStdStringMacro(UsedRanks);
  vtkGetMacro(UsedViscosity, double);
  vtkGetCharFromStdStringMacro(UsedCorrection);
  vtkGetCharFromStdStringMacro(UsedSolver);
  vtkGetCharFromStdStringMacro(Accuracy);
  vtkGetMacro(Iterations, int);
  vtkGetMacro(ErrorMax, double);
  vtkGetMacro(ErrorMean, double);
  vtkGetCharFromStdStringMacro(Summary);
  ///@}

  /** How many runs have solved. The others found the same mesh, wall and method as the last. */
  vtkGetMacro(SolveCount, int);

  ///@{
  /** The ranks that hold the mesh: by default the global controller's. Null means this one. */
  void SetController(vtkMultiProcessController *controller);
  vtkMultiProcessController *GetController();
  ///@}

  /**
   * Fills `ids` with the sorted values of an array that could be walls in this rank's `input`.
   * With no name it takes the usual array that the filter would.
   */
  static void ListWallIds(vtkDataObject *input, int association, const char *arrayName,
                          vtkIntArray *ids);

  /** The same for the input of port 1, whose cells of any dimension can be wall. */
  static void ListSurfaceIds(vtkDataObject *input, int association, const char *arrayName,
                             vtkIntArray *ids);

  /** The same for the mesh's ids of any role. Obstacles may be cells of its own dimension too. */
  enum Roles { WALL = 0, OBSTACLE, PERIODIC };
  static void ListIds(int role, vtkDataObject *input, int association, const char *arrayName,
                      vtkIntArray *ids);

  /** The numbers of the `selectors` that choose a block with points in this rank's `input`. */
  static std::vector<int> ListLoadedSelectors(vtkDataObject *input, const std::string &assemblyName,
                                              const std::vector<std::string> &selectors);

protected:
  vtkHopfColeDistance();
  ~vtkHopfColeDistance() override;

  int FillInputPortInformation(int port, vtkInformation *info) override;
  int RequestUpdateExtent(vtkInformation *request, vtkInformationVector **inputs,
                          vtkInformationVector *outputs) override;
  int RequestData(vtkInformation *request, vtkInformationVector **inputs,
                  vtkInformationVector *outputs) override;

private:
  void Run(vtkDataObject *mesh, vtkDataObject *walls, vtkDataObject *output);
  void TakeReport(bool hasRun);

  // The paths state the last run's case once more.
  friend class vtkHopfColeShortestPaths;
  void State(vtkDataObject *mesh, vtkDataObject *walls, hopfcole::Case &stated);

  std::vector<double> PeriodicTranslations;
  double PeriodicAngle = 0;
  double PeriodicAxis[3] = {0, 0, 1};
  double PeriodicCenter[3] = {0, 0, 0};
  int Route = INSIDE;
  double MaxDistance = 0;
  std::string AssemblyName = "Hierarchy";

  int Scheme;
  double Viscosity;
  int Correction;
  int OuterCondition;
  int Solver;
  double Tolerance;
  int MaxIterations;

  int Reference = NEAREST_WALL;
  std::string ReferenceExpression;

  bool ComputeDirection = false;
  bool ComputeNearestWallId = false;
  bool ComputeRelativeError = false;
  bool ComputeCellDistance = false;
  bool ComputeFirstCellDistance = false;
  bool ComputeSignedDistance = false;
  bool ComputeNearestWallPoint = false;
  std::vector<std::string> WallArrays;

  std::string UsedWall;
  std::string UsedPeriods;
  std::string UsedRanks;
  double UsedViscosity = 0;
  std::string UsedCorrection;
  std::string UsedSolver;
  std::string Accuracy;
  int Iterations = 0;
  double ErrorMax = 0;
  double ErrorMean = 0;
  std::string Summary;
  int SolveCount = 0;

  struct Internals;
  std::unique_ptr<Internals> Internal;
};

#endif
