#include "CellCentres.h"

#include "Progress.h"

#include <limits>

namespace hopfcole {
namespace {

// The length, area or volume, up to a factor that depends on the dimension.
double measure(const Points &points, Nodes simplex) {
  const auto edge = [&](std::size_t corner) {
    return points[simplex[corner]] - points[simplex[0]];
  };
  switch (simplex.size()) {
  case 1:
    return 1;
  case 2:
    return norm(edge(1));
  case 3:
    return norm(cross(edge(1), edge(2)));
  default:
    return std::abs(dot(cross(edge(1), edge(2)), edge(3)));
  }
}

Vector centroid(const Points &points, Nodes simplices, std::size_t width) {
  const Vector origin = points[simplices[0]];
  Vector moment{}, sum{};
  double total = 0;
  for (const Index *first = simplices.begin(); first < simplices.end(); first += width) {
    const Nodes simplex(first, width);
    const double weight = measure(points, simplex);
    for (const Index point : simplex) {
      sum = sum + (points[point] - origin);
      moment = moment + weight * (points[point] - origin);
      total += weight;
    }
  }
  return origin + (total > std::numeric_limits<double>::min()
                       ? (1 / total) * moment
                       : (1 / static_cast<double>(simplices.size())) * sum);
}

} // namespace

CellCentres findCellCentres(const Points &points, Simplices simplices, int dimension,
                            int meshDimension, Progress &progress) {
  const std::size_t width = dimension + 1;
  const std::vector<Index> &tags = simplices.tags;
  CellCentres centres;
  centres.firstSimplex.push_back(0);
  for (std::size_t first = 0, end = 0; first < tags.size(); first = end) {
    while (end < tags.size() && tags[end] == tags[first])
      ++end;
    progress.tick(end - first);
    const Nodes nodes(&simplices.nodes[first * width], (end - first) * width);
    centres.cells.push_back(tags[first]);
    centres.places.push_back(centroid(points, nodes, width));
    centres.firstSimplex.push_back(static_cast<Index>(end));
  }

  if (dimension == meshDimension)
    centres.simplices = std::move(simplices.nodes);
  else
    for (std::size_t simplex = 0; simplex < tags.size(); ++simplex)
      for (int corner = 0; corner <= meshDimension; ++corner)
        centres.simplices.push_back(simplices.nodes[simplex * width + std::min(corner, dimension)]);
  return centres;
}

} // namespace hopfcole
