// Calls the core, and keeps its result for as long as the mesh, the wall and the method stay the
// same. It looks at their content, since a reader makes new objects at each time step.
#pragma once

#include "Choices.h"

#include <memory>

namespace hopfcole {

class Progress;

struct Settings {
  hcd_options options = HCD_DEFAULT_OPTIONS;
  hcd_route route = HCD_ROUTE_INSIDE;
  unsigned outputs = 0;
  std::vector<hcd_period> periods;
  bool isWholeBoundary = false;
  double maxDistance = 0;
};

// Turns a status of the core into an exception.
void checkStatus(hcd_status status, const hcd_context *context);

class Solver {
public:
  // Gives whether it had to solve. All ranks call it together.
  bool update(const std::deque<PlainBlock> &blocks, const Choices &choices,
              const Settings &settings, Progress &progress, const Ranks &ranks);

  // The result, to fill arrays on `data` from its `block`. Throws unless the two have one size.
  const hcd_result *resultFor(int block, vtkDataSet &data) const;

  const hcd_result *result() const { return solved.get(); }
  const hcd_report &report() const { return *hcd_result_get_report(solved.get()); }
  std::int64_t countInnerFaces(int block) const {
    return hcd_result_count_inner_faces(solved.get(), block);
  }
  void forget() { solved.reset(); }

  void check(hcd_status status) const { checkStatus(status, context.get()); }

  // In place of a result, keeps what the paths need. They last until the next call.
  void makeTracer(const std::deque<PlainBlock> &blocks, const Choices &choices,
                  const Settings &settings, Progress &progress);
  const hcd_paths &trace(const std::vector<double> &starts, Progress &progress);

private:
  template <typename T>
  using Handle = std::unique_ptr<T, void (*)(T *)>;

  bool fits(int block, std::int64_t pointCount, std::int64_t cellCount) const;
  bool fits(const std::deque<PlainBlock> &blocks) const;
  Handle<hcd_problem> state(const std::deque<PlainBlock> &blocks, const Choices &choices,
                            const Settings &settings);

  Handle<hcd_context> context{nullptr, hcd_context_destroy};
  Handle<hcd_result> solved{nullptr, hcd_result_destroy};
  Handle<hcd_tracer> tracer{nullptr, hcd_tracer_destroy};
  std::size_t key = 0;
  unsigned outputs = 0;
};

} // namespace hopfcole
