#include "Solve.h"

#include "Failure.h"
#include "Progress.h"
#include "Ranks.h"

#include <vtkDataSet.h>

namespace hopfcole {
namespace {

std::size_t keyOf(const std::deque<PlainBlock> &blocks, const Choices &choices,
                  const Settings &settings) {
  const hcd_options &options = settings.options;
  std::size_t key = 0;
  mix(key, std::vector<double>{options.viscosity, options.tolerance, settings.maxDistance});
  mix(key,
      std::vector<int>{options.scheme, options.correction, options.outer_condition, options.solver,
                       options.max_iterations, settings.route, settings.isWholeBoundary});
  mix(key, settings.periods);
  for (const PlainBlock &block : blocks)
    block.addTo(key);
  for (const Choice &choice : choices.list) {
    mix(key, std::vector<int>{choice.role, choice.block, choice.isOfPoints});
    mix(key, choice.numbers);
    mix(key, choice.labels);
  }
  return key;
}

} // namespace

void checkStatus(hcd_status status, const hcd_context *context) {
  if (status == HCD_CANCELLED)
    throw Aborted();
  if (status != HCD_OK)
    throw Failure(hcd_context_get_error(context));
}

bool Solver::fits(int block, std::int64_t pointCount, std::int64_t cellCount) const {
  return solved && hcd_result_count_points(solved.get(), block) == pointCount &&
         hcd_result_count_cells(solved.get(), block) == cellCount;
}

bool Solver::fits(const std::deque<PlainBlock> &blocks) const {
  int number = 0;
  for (const PlainBlock &block : blocks) {
    if (!block.get().is_free && !fits(number, block.get().point_count, block.wholeCount()))
      return false;
    ++number;
  }
  return solved != nullptr;
}

const hcd_result *Solver::resultFor(int block, vtkDataSet &data) const {
  if (!fits(block, data.GetNumberOfPoints(), data.GetNumberOfCells()))
    throw Failure(text("The result does not fit the points and cells of block ", block,
                       ". This is a fault of the filter: please report it."));
  return solved.get();
}

Solver::Handle<hcd_problem> Solver::state(const std::deque<PlainBlock> &blocks,
                                          const Choices &choices, const Settings &settings) {
  hcd_context *newContext = nullptr;
  if (hcd_context_create(&newContext) != HCD_OK)
    throw std::bad_alloc();
  context.reset(newContext);
  hcd_problem *problem = nullptr;
  check(hcd_problem_create(context.get(), &problem));
  Handle<hcd_problem> owner(problem, hcd_problem_destroy);
  for (const PlainBlock &block : blocks)
    check(hcd_problem_add_block(problem, &block.get()));
  for (const auto &[role, block, isOfPoints, numbers, labels] : choices.list) {
    const auto count = static_cast<std::int64_t>(numbers.size());
    check(
        isOfPoints
            ? hcd_problem_choose_points(problem, block, count, numbers.data(), labels.data())
            : hcd_problem_choose_cells(problem, role, block, count, numbers.data(), labels.data()));
  }
  if (settings.isWholeBoundary)
    check(hcd_problem_choose_boundary(problem));
  for (const hcd_period &period : settings.periods)
    check(hcd_problem_add_period(problem, &period));
  check(hcd_problem_set_route(problem, settings.route));
  check(hcd_problem_set_max_distance(problem, settings.maxDistance));
  check(hcd_problem_set_outputs(problem, settings.outputs));
  return owner;
}

bool Solver::update(const std::deque<PlainBlock> &blocks, const Choices &choices,
                    const Settings &settings, Progress &progress, const Ranks &ranks) {
  std::size_t wanted = 0;
  ranks.together([&] { wanted = keyOf(blocks, choices, settings); });
  if (!ranks.any(!fits(blocks) || key != wanted || (settings.outputs & ~outputs) != 0))
    return false;
  forget();
  Handle<hcd_problem> problem(nullptr, hcd_problem_destroy);
  ranks.together([&] { problem = state(blocks, choices, settings); });
  hcd_result *result = nullptr;
  hcd_context_set_progress(context.get(), Progress::forward, &progress);
  const hcd_status status = ranks.solve(*problem, settings.options, result);
  hcd_context_set_progress(context.get(), nullptr, nullptr);
  check(status);
  solved.reset(result);
  key = wanted;
  outputs = settings.outputs;
  return true;
}

void Solver::makeTracer(const std::deque<PlainBlock> &blocks, const Choices &choices,
                        const Settings &settings, Progress &progress) {
  tracer.reset();
  const Handle<hcd_problem> problem = state(blocks, choices, settings);
  hcd_tracer *made = nullptr;
  hcd_context_set_progress(context.get(), Progress::forward, &progress);
  check(hcd_tracer_create(problem.get(), &made));
  tracer.reset(made);
}

const hcd_paths &Solver::trace(const std::vector<double> &starts, Progress &progress) {
  const hcd_paths *paths = nullptr;
  hcd_context_set_progress(context.get(), Progress::forward, &progress);
  check(hcd_tracer_trace(tracer.get(), static_cast<std::int64_t>(starts.size() / 3), starts.data(),
                         &paths));
  return *paths;
}

} // namespace hopfcole
