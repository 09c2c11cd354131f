// How a run ends early.
#pragma once

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkErrorCode.h>

#include <sstream>
#include <stdexcept>
#include <string>

namespace hopfcole {

// Its text is the one message that the user sees.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Aborted : Failure {
  Aborted() : Failure("The run was aborted, so the output is empty.") {}
};

constexpr const char *outOfMemory =
    "Memory ran out. Delete other data, or use a coarser mesh or a larger machine.";

template <typename... Parts>
std::string text(const Parts &...parts) {
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}

// Runs a filter's work, and turns a fault into one message and an empty output. Gives the error
// code. RequestData must still return 1, or the executive buries the message under its request.
template <typename Work>
unsigned long runAndTell(vtkAlgorithm *filter, vtkDataObject &output, bool speaks, Work work) {
  std::string error;
  try {
    work();
  } catch (const Aborted &aborted) {
    // The pipeline then runs the filter again at the next update, and that run must go on.
    filter->SetAbortOutput(true);
    filter->AbortExecute = 0;
    output.Initialize();
    if (speaks)
      vtkWarningWithObjectMacro(filter, << aborted.what());
  } catch (const std::bad_alloc &) {
    error = outOfMemory;
  } catch (const std::exception &failure) {
    error = failure.what();
  }
  filter->SetProgressText(nullptr);
  if (error.empty())
    return vtkErrorCode::NoError;
  output.Initialize();
  if (speaks)
    vtkErrorWithObjectMacro(filter, << error);
  return vtkErrorCode::UserError;
}

} // namespace hopfcole
