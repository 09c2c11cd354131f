// The cells and points that ids, selectors and the second input choose.
#pragma once

#include "Input.h"
#include "PlainBlock.h"

#include <deque>

namespace hopfcole {

// The arguments of one call of hcd_problem_choose_cells or hcd_problem_choose_points.
struct Choice {
  hcd_role role;
  int block;
  bool isOfPoints;
  std::vector<Index> numbers;
  std::vector<std::int32_t> labels;
};

struct Choices {
  std::vector<Choice> list;

  // What this rank found, for each role.
  std::array<std::set<std::pair<int, int>>, 3> idsFound; // with each dimension that has the id
  std::array<std::set<std::string>, 3> selectorsFound;
  bool surfaceGivesWall = false;

  // The wall's cells and points, by the name of their part and then by what they are called.
  std::map<std::pair<std::string, std::string>, double> wallCounts;
};

Choices findChoices(const Input &input, const std::deque<PlainBlock> &blocks);

// Throws if a role that was asked for is nowhere, and otherwise warns of each choice
// that found nothing, or likely not what was meant. All ranks call it together.
std::vector<std::string> checkChoices(const Input &input, const Choices &choices,
                                      const Ranks &ranks);

} // namespace hopfcole
