// All that the filter passes between ranks. Every rank must make the same calls in the same order.
#pragma once

#include <hcd.h>

#include <functional>
#include <set>
#include <string>
#include <vector>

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

  int max(int value) const;
  int min(int value) const { return -max(-value); }
  bool any(bool holds) const { return max(holds ? 1 : 0) == 1; }
  double max(double value) const;
  double sum(double value) const;
  std::vector<double> sum(std::vector<double> values) const; // of one length on all ranks
  std::set<std::string> unite(const std::set<std::string> &words) const;

  // The core sends its own messages, on the controller's communicator.
  hcd_status solve(const hcd_problem &problem, const hcd_options &options,
                   hcd_result *&result) const;
  hcd_status getWallValues(const hcd_result &result, const hcd_wall_array &array) const;

private:
  void broadcast(std::string &text, int source) const;

  vtkMultiProcessController *controller;
  int rank;
  int count;
};

} // namespace hopfcole
