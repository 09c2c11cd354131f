// All that the filter passes between ranks. Every rank must make the same calls in the same order.
#pragma once

#include <hcd_case.h>

#include <functional>
#include <string>

class vtkMultiProcessController;

namespace hopfcole {

class Ranks {
public:
  // With a null controller there is one rank.
  explicit Ranks(vtkMultiProcessController *controller);

  bool isFirst() const { return rank == 0; }
  bool isAlone() const { return count == 1; }

  // Runs `work`, which must not communicate. If it fails on any rank, all throw that failure.
  void together(const std::function<void()> &work) const;

  // The core sends its own messages, on the controller's communicator.
  hcd_status run(hcd_runner &runner, const hcd_case &stated) const;

private:
  int max(int value) const;
  void broadcast(std::string &text, int source) const;

  vtkMultiProcessController *controller;
  int rank;
  int count;
};

} // namespace hopfcole
