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

Ranks::Ranks(vtkMultiProcessController *controller)
    : controller(controller), rank(controller ? controller->GetLocalProcessId() : 0),
      count(controller ? controller->GetNumberOfProcesses() : 1) {}

int Ranks::max(int value) const {
  int result = value;
  if (!isAlone())
    controller->AllReduce(&value, &result, 1, vtkCommunicator::MAX_OP);
  return result;
}

void Ranks::broadcast(std::string &text, int source) const {
  if (isAlone())
    return;
  auto size = static_cast<vtkIdType>(text.size());
  controller->Broadcast(&size, 1, source);
  text.resize(size);
  controller->Broadcast(text.data(), size, source);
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
  if (max(isAborted ? 1 : 0) > 0)
    throw Aborted();
  const int failed = -max(message.empty() ? -count : -rank);
  if (failed == count)
    return;
  broadcast(message, failed);
  throw Failure(failed == 0 ? message : text("On rank ", failed, ": ", message));
}

hcd_status Ranks::run(hcd_runner &runner, const hcd_case &stated) const {
  if (isAlone())
    return hcd_runner_run(&runner, &stated);
#ifdef HCD_WITH_MPI
  if (auto *mpi = vtkMPICommunicator::SafeDownCast(controller->GetCommunicator()))
    return hcd_runner_run_mpi(&runner, *mpi->GetMPIComm()->GetHandle(), &stated);
#endif
  throw Failure("The mesh is spread over several processes, but they do not use MPI, or the filter "
                "was built without it. Run on one process, or build with MPI and hypre.");
}

} // namespace hopfcole
