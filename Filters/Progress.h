// The link to the filter's progress bar and abort flag.
#pragma once

#include <vtkAlgorithm.h>

#include <chrono>
#include <exception>
#include <string>

namespace hopfcole {

class Progress {
public:
  explicit Progress(vtkAlgorithm &filter) : filter(filter) {}

  // Returns false once the user has aborted.
  bool report(const char *newStage, double fraction) {
    // Observers may redraw a window, so they hear of small steps only now and then.
    const auto now = std::chrono::steady_clock::now();
    if (stage != newStage || now - shown > std::chrono::milliseconds(50)) {
      stage = std::string(newStage);
      shown = now;
      filter.SetProgressText(stage.c_str());
      filter.UpdateProgress(fraction);
    }
    return !filter.CheckAbort();
  }

  // An hcd_progress_callback. No exception may pass through the core.
  static bool forward(void *progress, const char *stage, double fraction) noexcept {
    try {
      return static_cast<Progress *>(progress)->report(stage, 0.95 * fraction);
    } catch (const std::exception &) {
      return false;
    }
  }

private:
  vtkAlgorithm &filter;
  std::string stage;
  std::chrono::steady_clock::time_point shown;
};

} // namespace hopfcole
