#include "Ranks.h"

#include "Failure.h"

#include <vtkCommunicator.h>
#include <vtkMultiProcessController.h>

#ifdef HCD_WITH_MPI
#include <vtkMPI.h>
#include <vtkMPICommunicator.h>

#include <hcd_mpi.h>
#endif

#include <new>

namespace hopfcole {
namespace {

template <typename T>
T reduce(vtkMultiProcessController &controller, T value, int operation) {
  T result{};
  controller.AllReduce(&value, &result, 1, operation);
  return result;
}

} // namespace

Ranks::Ranks(vtkMultiProcessController *controller)
    : controller(controller), rank(controller ? controller->GetLocalProcessId() : 0),
      count(controller ? controller->GetNumberOfProcesses() : 1) {}

int Ranks::max(int value) const {
  return isAlone() ? value : reduce(*controller, value, vtkCommunicator::MAX_OP);
}

double Ranks::max(double value) const {
  return isAlone() ? value : reduce(*controller, value, vtkCommunicator::MAX_OP);
}

double Ranks::sum(double value) const {
  return isAlone() ? value : reduce(*controller, value, vtkCommunicator::SUM_OP);
}

std::vector<double> Ranks::sum(std::vector<double> values) const {
  if (isAlone() || values.empty())
    return values;
  std::vector<double> sums(values.size());
  controller->AllReduce(values.data(), sums.data(), static_cast<vtkIdType>(values.size()),
                        vtkCommunicator::SUM_OP);
  return sums;
}

void Ranks::broadcast(std::string &text, int source) const {
  if (isAlone())
    return;
  auto size = static_cast<vtkIdType>(text.size());
  controller->Broadcast(&size, 1, source);
  text.resize(size);
  controller->Broadcast(text.data(), size, source);
}

std::set<std::string> Ranks::unite(const std::set<std::string> &words) const {
  std::set<std::string> all;
  for (int source = 0; source < count; ++source) {
    std::string joined;
    if (source == rank)
      for (const std::string &word : words)
        joined += word + '\0';
    broadcast(joined, source);
    std::istringstream stream(joined);
    for (std::string word; std::getline(stream, word, '\0');)
      all.insert(word);
  }
  return all;
}

void Ranks::together(const std::function<void()> &work) const {
  std::string message;
  bool isAborted = false;
  try {
    work();
  } catch (const Aborted &) {
    isAborted = true;
  } catch (const std::bad_alloc &) {
    message = outOfMemory;
  } catch (const std::exception &failure) {
    message = failure.what();
  }
  if (any(isAborted))
    throw Aborted();
  const int failed = min(message.empty() ? count : rank);
  if (failed == count)
    return;
  broadcast(message, failed);
  throw Failure(failed == 0 ? message : text("On rank ", failed, ": ", message));
}

hcd_status Ranks::solve(const hcd_problem &problem, const hcd_options &options,
                        hcd_result *&result) const {
  if (isAlone())
    return hcd_problem_solve(&problem, &options, &result);
#ifdef HCD_WITH_MPI
  if (auto *mpi = vtkMPICommunicator::SafeDownCast(controller->GetCommunicator()))
    return hcd_problem_solve_mpi(&problem, *mpi->GetMPIComm()->GetHandle(), &options, &result);
#endif
  throw Failure("The mesh is spread over several processes, but they do not use MPI, or the filter "
                "was built without it. Run on one process, or build with MPI and hypre.");
}

hcd_status Ranks::getWallValues(const hcd_result &result, const hcd_wall_array &array) const {
#ifdef HCD_WITH_MPI
  if (auto *mpi =
          isAlone() ? nullptr : vtkMPICommunicator::SafeDownCast(controller->GetCommunicator()))
    return hcd_result_get_wall_values_mpi(&result, *mpi->GetMPIComm()->GetHandle(), &array);
#endif
  return hcd_result_get_wall_values(&result, &array);
}

} // namespace hopfcole
