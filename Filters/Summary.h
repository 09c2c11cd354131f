// What a run chose and found, in words.
#pragma once

#include "Solve.h"

namespace hopfcole {

// Such as "inlet (400 faces)". All ranks call it together.
std::string describeWall(const Input &input, const Choices &choices, const hcd_report &report,
                         const Ranks &ranks);

// These are empty where there is nothing to tell.
std::string describePeriods(const hcd_report &report);
std::string describeAccuracy(const hcd_report &report, unsigned outputs);
std::string describeRanks(const hcd_report &report);
const char *nameOf(hcd_correction correction);
const char *nameOf(hcd_solver solver);

// Of patches inside a mesh whose whole boundary is wall. All ranks call it together.
std::string warnOfInnerPatches(const Input &input, const Solver &solver, const Ranks &ranks);

} // namespace hopfcole
