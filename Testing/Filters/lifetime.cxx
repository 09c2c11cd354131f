// What only C++ can try: aborts, threads, failed allocations and a long life. The argument names
// the test.
#include "vtkHopfColeDistance.h"

#include <vtkCallbackCommand.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <map>
#include <new>
#include <string>
#include <thread>
#include <vector>

namespace {

// VTK itself cannot survive the loss of a small object, so only allocations of arrays fail.
constexpr std::size_t smallestArray = 2048;
thread_local long arraysUntilFailure = -1;

void require(bool holds, const std::string &claim) {
  if (!holds) {
    std::cerr << "Failed: " << claim << "\n";
    std::exit(EXIT_FAILURE);
  }
}

// A filter on a cube of two blocks, with its whole boundary as wall.
class Trial {
public:
  explicit Trial(int size) : size(size) {
    for (int half = 0; half < 2; ++half) {
      vtkNew<vtkImageData> image;
      image->SetExtent(half * size / 2, (half + 1) * size / 2, 0, size, 0, size);
      mesh->SetBlock(half, image);
    }
    filter->SetInputData(mesh);
    filter->SetCorrection(vtkHopfColeDistance::SHARP);
    vtkNew<vtkCallbackCommand> observer;
    observer->SetClientData(this);
    observer->SetCallback([](vtkObject *, unsigned long event, void *self, void *data) {
      auto &trial = *static_cast<Trial *>(self);
      if (event != vtkCommand::ProgressEvent)
        trial.messages.emplace_back(static_cast<const char *>(data));
      else if (trial.onProgress && trial.filter->GetProgressText())
        trial.onProgress(trial.filter->GetProgressText(), *static_cast<double *>(data));
    });
    for (const auto event :
         {vtkCommand::ErrorEvent, vtkCommand::WarningEvent, vtkCommand::ProgressEvent})
      filter->AddObserver(event, observer);
  }

  // Another viscosity makes it solve again.
  void solve() {
    messages.clear();
    filter->SetViscosity(filter->GetViscosity() == 0.5 ? 0.6 : 0.5);
    filter->Update();
  }

  void requireRight() {
    require(messages.empty(), "a good run has no messages");
    require(output()->GetNumberOfBlocks() == 2, "a good run has an output");
    for (int half = 0; half < 2; ++half) {
      auto *block = vtkImageData::SafeDownCast(output()->GetBlock(half));
      vtkDataArray *distance = block->GetPointData()->GetArray("Distance");
      for (vtkIdType point = 0; point < block->GetNumberOfPoints(); ++point) {
        std::array<double, 3> x{};
        block->GetPoint(point, x.data());
        const double exact = std::min({x[0], x[1], x[2], size - x[0], size - x[1], size - x[2]});
        require(std::abs(distance->GetComponent(point, 0) - exact) < 1e-9, "the distance is right");
      }
    }
  }

  void requireStopped(const std::string &word) {
    require(messages.size() == 1 && messages[0].find(word) != std::string::npos,
            "one message says " + word);
    require(output()->GetNumberOfPoints() == 0, "the output is empty");
  }

  vtkMultiBlockDataSet *output() {
    return vtkMultiBlockDataSet::SafeDownCast(filter->GetOutputDataObject(0));
  }

  int size;
  vtkNew<vtkMultiBlockDataSet> mesh;
  std::vector<std::string> messages;
  std::function<void(const std::string &, double)> onProgress;
  vtkNew<vtkHopfColeDistance> filter;
};

std::size_t bytesInUse() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

void abortInEachStage() {
  Trial trial(12);
  std::vector<std::string> stages;
  double last = 0;
  trial.onProgress = [&](const std::string &stage, double fraction) {
    require(fraction >= last && fraction <= 1, "progress only rises");
    last = fraction;
    if (std::find(stages.begin(), stages.end(), stage) == stages.end())
      stages.push_back(stage);
  };
  trial.solve();
  require(stages.size() > 5 && last > 0.9, "progress moves through the filter and the core");

  for (const std::string &target : stages) {
    trial.onProgress = [&](const std::string &stage, double) {
      if (stage == target)
        trial.filter->SetAbortExecuteAndUpdateTime();
    };
    trial.solve();
    trial.requireStopped("aborted");
    // With no property changed, as when the user only presses Apply.
    trial.onProgress = nullptr;
    trial.messages.clear();
    trial.filter->Update();
    trial.requireRight();
  }
}

void twoThreads() {
  std::array<Trial, 2> trials = {Trial(8), Trial(10)};
  const auto work = [](Trial *trial) {
    for (int round = 0; round < 20; ++round) {
      trial->filter->SetSolver(round % 4 == 3 ? vtkHopfColeDistance::ITERATIVE
                                              : vtkHopfColeDistance::MUMPS);
      trial->solve();
      trial->requireRight();
    }
  };
  std::thread other(work, &trials[0]);
  work(&trials[1]);
  other.join();
}

void thousandUpdates() {
  Trial trial(4);
  trial.filter->ComputeDirectionOn();
  trial.filter->ComputeCellDistanceOn();
  const auto update = [&](int count) {
    for (int round = 0; round < count; ++round) {
      trial.filter->SetSolver(1 + round % 2);
      trial.filter->SetTolerance(round % 10 == 5 ? -1 : 1e-4);
      trial.solve();
    }
    trial.requireRight();
  };
  update(100);
  const std::size_t before = bytesInUse();
  update(1000);
  require(trial.filter->GetSolveCount() == 990, "each update but the refused ones solves");
  require(bytesInUse() < before + 16000, "no update leaks even the smallest allocation");
}

void failEachAllocation() {
  Trial trial(8);
  trial.filter->ComputeDirectionOn();
  trial.filter->ComputeNearestWallIdOn();
  trial.filter->ComputeCellDistanceOn();
  trial.solve();
  long failures = 0;
  for (;; ++failures) {
    arraysUntilFailure = failures;
    trial.solve();
    if (arraysUntilFailure >= 0)
      break;
    trial.requireStopped("Memory ran out");
  }
  arraysUntilFailure = -1;
  require(failures > 10, "allocations failed");
  trial.requireRight();
}

void choicesOutOfRange() {
  using Setter = void (vtkHopfColeDistance::*)(int);
  const std::map<std::string, Setter> setters = {
      {"Scheme", &vtkHopfColeDistance::SetScheme},
      {"Correction", &vtkHopfColeDistance::SetCorrection},
      {"Outer Condition", &vtkHopfColeDistance::SetOuterCondition},
      {"Solver", &vtkHopfColeDistance::SetSolver},
      {"Reference", &vtkHopfColeDistance::SetReference}};
  for (const auto &[name, set] : setters) {
    Trial trial(2);
    (trial.filter.Get()->*set)(9);
    trial.solve();
    trial.requireStopped(name + " is 9");
    require(trial.filter->GetErrorCode() != 0, "a script can tell that the run failed");
  }
}

} // namespace

// Not inlined, or GCC takes the pair of malloc and delete for a mistake.
[[gnu::noinline]] void *operator new(std::size_t size) {
  const bool fails = size >= smallestArray && arraysUntilFailure >= 0 && arraysUntilFailure-- == 0;
  void *memory = fails ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
  if (!memory)
    throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void *memory) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void *memory, std::size_t) noexcept {
  std::free(memory);
}

int main(int argc, char **argv) {
  const std::map<std::string, void (*)()> tests = {{"abort", abortInEachStage},
                                                   {"threads", twoThreads},
                                                   {"updates", thousandUpdates},
                                                   {"allocations", failEachAllocation},
                                                   {"choices", choicesOutOfRange}};
  const auto test = tests.find(argc == 2 ? argv[1] : "");
  require(test != tests.end(), "the argument names a test");
  test->second();
  return EXIT_SUCCESS;
}
