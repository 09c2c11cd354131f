#include "Summary.h"

#include "Failure.h"
#include "Ranks.h"

#include <algorithm>

namespace hopfcole {
namespace {

std::string counted(double count, const std::string &thing) {
  return text(static_cast<std::int64_t>(count), " ", thing, count == 1 ? "" : "s");
}

std::string inBrackets(const double *vector) {
  return text("(", vector[0] + 0, ", ", vector[1] + 0, ", ", vector[2] + 0, ")");
}

} // namespace

std::string describeWall(const Input &input, const Choices &choices, const hcd_report &report,
                         const Ranks &ranks) {
  const std::string faces = counted(static_cast<double>(report.wall_face_count), "face");
  if (input.isWholeBoundary)
    return text("whole boundary (", faces, ")");
  std::set<std::string> ownParts;
  for (const auto &[part, count] : choices.wallCounts)
    ownParts.insert(part.first + '\n' + part.second);
  std::vector<std::pair<std::string, std::string>> allParts;
  std::vector<double> counts;
  for (const std::string &joined : ranks.unite(ownParts)) {
    const std::size_t border = joined.rfind('\n');
    allParts.emplace_back(joined.substr(0, border), joined.substr(border + 1));
    const auto own = choices.wallCounts.find(allParts.back());
    counts.push_back(own == choices.wallCounts.end() ? 0 : own->second);
  }
  counts = ranks.sum(std::move(counts));
  std::vector<std::string> parts;
  bool hasOnlyPoints = true;
  for (const auto &[name, thing] : allParts) {
    parts.push_back(text(name, " (", counted(counts[parts.size()], thing), ")"));
    hasOnlyPoints = hasOnlyPoints && thing == "point";
  }
  return listed(parts) + (hasOnlyPoints && report.wall_face_count > 0 ? ", spanning " + faces : "");
}

std::string describePeriods(const hcd_report &report) {
  std::string all;
  for (int number = 0; number < report.period_count; ++number) {
    const hcd_period &period = report.periods[number];
    const bool moves =
        std::any_of(period.translation, period.translation + 3, [](double x) { return x != 0; });
    all += all.empty() ? "" : "; ";
    if (period.angle != 0)
      all += text("rotation by ", period.angle, " degrees about ", inBrackets(period.axis),
                  " through ", inBrackets(period.centre), moves ? " with " : "");
    if (moves)
      all += "translation " + inBrackets(period.translation);
  }
  return all;
}

std::string describeAccuracy(const hcd_report &report, unsigned outputs) {
  std::array<char, 256> lines{};
  hcd_describe_accuracy(&report, outputs, lines.data(), lines.size());
  return lines.data();
}

std::string describeRanks(const hcd_report &report) {
  if (report.rank_count == 1)
    return "";
  return text(report.was_gathered ? "gathered on one of " : "solved across ", report.rank_count,
              " ranks");
}

const char *nameOf(hcd_correction correction) {
  static constexpr std::array<const char *, 4> names = {"", "None", "Extrapolated", "Sharp"};
  return names.at(correction);
}

const char *nameOf(hcd_solver solver) {
  static constexpr std::array<const char *, 5> names = {"", "MUMPS", "Iterative", "hypre",
                                                        "Multigrid"};
  return names.at(solver);
}

std::string warnOfInnerPatches(const Input &input, const Solver &solver, const Ranks &ranks) {
  std::set<std::string> own;
  for (std::size_t number = 0; number < input.meshBlockCount; ++number)
    if (const std::string &name = input.blocks[number].name;
        solver.countInnerFaces(static_cast<int>(number)) > 0)
      own.insert(name.empty() ? "the mesh's own faces" : "'" + name + "'");
  const std::set<std::string> names = ranks.unite(own);
  if (names.empty())
    return "";
  return text(
      "The whole boundary is wall, but a patch lies inside the mesh, and paths run through it: ",
      listed(names), ". If it is a baffle, choose it among the Wall Blocks or the Obstacle ",
      "Blocks, or by its id.");
}

} // namespace hopfcole
