#include "Ranks.h"

#include "Failure.h"

#include <vtkCommunicator.h>
#include <vtkMultiProcessController.h>

#include <new>

namespace hopfcole {
namespace {

constexpr int messageTag = 48731;

template <typename T>
char *bytesOf(T *values) {
  static_assert(std::is_trivially_copyable_v<T>);
  return reinterpret_cast<char *>(values);
}

template <typename T>
void send(vtkMultiProcessController &controller, T *values, std::size_t count, int target) {
  if (const std::size_t size = count * sizeof(T); size > 0)
    controller.Send(bytesOf(values), static_cast<vtkIdType>(size), target, messageTag);
}

template <typename T>
void receive(vtkMultiProcessController &controller, std::vector<T> &values, int source) {
  if (const std::size_t size = values.size() * sizeof(T); size > 0)
    controller.Receive(bytesOf(values.data()), static_cast<vtkIdType>(size), source, messageTag);
}

template <typename T>
T reduce(vtkMultiProcessController &controller, T value, int operation) {
  T result{};
  controller.AllReduce(&value, &result, 1, operation);
  return result;
}

template <typename Visit>
void forEachArray(Piece &piece, Visit visit) {
  Piece::forEachDecidingArray(piece, visit);
  Piece::forEachCellArray(piece, visit);
}

struct Share {
  std::size_t points = 0;
  std::size_t cells = 0;
};

void resize(Result &result, const Share &share) {
  result.forEachPointArray([&](auto array) { (result.*array).resize(share.points); });
  result.cellDistance.resize(result.summary.outputs.cellDistance ? share.cells : 0);
}

void sendShares(vtkMultiProcessController &controller, Result &whole,
                const std::vector<Share> &shares) {
  Share start = shares.front();
  for (int target = 1; target < static_cast<int>(shares.size()); ++target) {
    const Share &share = shares[target];
    whole.forEachPointArray([&](auto array) {
      send(controller, (whole.*array).data() + start.points, share.points, target);
    });
    if (whole.summary.outputs.cellDistance)
      send(controller, whole.cellDistance.data() + start.cells, share.cells, target);
    start.points += share.points;
    start.cells += share.cells;
  }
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

// The sizes go first, so that a lack of memory is known to all before any rank waits to send.
std::vector<Piece> Ranks::gather(Piece piece) const {
  std::vector<vtkIdType> sizes = {piece.inputCellCount};
  forEachArray(piece, [&](auto &array) { sizes.push_back(static_cast<vtkIdType>(array.size())); });
  std::vector<vtkIdType> allSizes(sizes.size() * count);
  controller->Gather(sizes.data(), allSizes.data(), static_cast<vtkIdType>(sizes.size()), 0);

  std::vector<Piece> pieces;
  together([&] {
    pieces.resize(isFirst() ? count : 0);
    for (std::size_t source = 1; source < pieces.size(); ++source) {
      const vtkIdType *size = &allSizes[source * sizes.size()];
      pieces[source].inputCellCount = static_cast<Index>(*size++);
      forEachArray(pieces[source], [&](auto &array) { array.resize(*size++); });
    }
  });
  if (isFirst()) {
    pieces.front() = std::move(piece);
    for (int source = 1; source < count; ++source)
      forEachArray(pieces[source], [&](auto &array) { receive(*controller, array, source); });
  } else {
    forEachArray(piece, [&](auto &array) { send(*controller, array.data(), array.size(), 0); });
  }
  return pieces;
}

Result Ranks::solveOnFirst(Piece piece, const std::function<Result(Piece)> &solve) const {
  if (isAlone())
    return solve(std::move(piece));

  const auto shareOf = [](const Piece &own) {
    return Share{own.points.size(), static_cast<std::size_t>(own.inputCellCount)};
  };
  std::vector<Share> shares = {shareOf(piece)};
  std::vector<Piece> pieces = gather(std::move(piece));
  Result result;
  together([&] {
    if (!isFirst())
      return;
    for (int source = 1; source < count; ++source) {
      shares.push_back(shareOf(pieces[source]));
      pieces.front().append(pieces[source]);
      pieces[source] = {};
    }
    result = solve(std::move(pieces.front()));
  });

  controller->Broadcast(bytesOf(&result.summary), sizeof(Summary), 0);
  together([&] {
    result.residuals.resize(result.summary.iterations);
    if (!isFirst())
      resize(result, shares.front());
  });
  controller->Broadcast(result.residuals.data(), result.summary.iterations, 0);
  if (isFirst()) {
    sendShares(*controller, result, shares);
    resize(result, shares.front());
  } else {
    result.forEachPointArray([&](auto array) { receive(*controller, result.*array, 0); });
    receive(*controller, result.cellDistance, 0);
  }
  return result;
}

} // namespace hopfcole
