// Searches among some of the points. VTK's uniform bins would put a boundary layer in one.
#pragma once

#include "Geometry.h"

#include <nanoflann.hpp>

#include <utility>
#include <vector>

namespace hopfcole {

class PointTree {
public:
  struct Hit {
    Index point;
    double distance;
  };

  // `members` must not be empty.
  PointTree(const Points &points, std::vector<Index> members)
      : cloud{points, std::move(members)}, tree(3, cloud, {leafSize}) {}

  Hit nearest(const Vector &place) const {
    std::uint32_t member = 0;
    double squared = 0;
    tree.knnSearch(place.data(), 1, &member, &squared);
    return {cloud.members[member], std::sqrt(squared)};
  }

  template <typename Visit>
  void forEachWithin(const Vector &place, double radius, Visit visit) {
    // The search leaves out what lies at the very radius, which may be 0.
    const double squared = radius * radius + std::numeric_limits<double>::min();
    tree.radiusSearch(place.data(), squared, found, {0, 0, false});
    for (const auto &[member, squaredDistance] : found)
      visit(Hit{cloud.members[member], std::sqrt(squaredDistance)});
  }

private:
  static constexpr std::size_t leafSize = 32;

  // The names are nanoflann's.
  // NOLINTBEGIN(readability-identifier-naming)
  struct Cloud {
    const Points &points;
    std::vector<Index> members;

    std::size_t kdtree_get_point_count() const { return members.size(); }
    double kdtree_get_pt(std::size_t member, std::size_t axis) const {
      return points[members[member]][axis];
    }
    template <typename Box>
    bool kdtree_get_bbox(Box & /*box*/) const {
      return false;
    }
  };
  // NOLINTEND(readability-identifier-naming)

  Cloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 3> tree;
  std::vector<std::pair<std::uint32_t, double>> found;
};

} // namespace hopfcole
