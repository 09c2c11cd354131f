// Points, as the core stores them.
#pragma once

#include <hcd.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace hopfcole {

using Index = hcd_index;
constexpr Index noIndex = -1;

using Vector = std::array<double, 3>;
using Points = std::vector<Vector>;

inline Vector operator+(const Vector &a, const Vector &b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

inline Vector operator-(const Vector &a, const Vector &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Vector operator*(double factor, const Vector &a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

inline double dot(const Vector &a, const Vector &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Vector cross(const Vector &a, const Vector &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double norm(const Vector &a) {
  return std::sqrt(dot(a, a));
}

inline const double *coordinates(const Points &points) {
  static_assert(sizeof(Vector) == 3 * sizeof(double));
  return reinterpret_cast<const double *>(points.data());
}

} // namespace hopfcole
