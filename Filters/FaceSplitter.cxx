#include "FaceSplitter.h"

#include <limits>

namespace hopfcole {
namespace {

// No grid is level across this direction, and all its boxes are then cut alike.
constexpr Vector upwards = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};

// A triangle with less than this share of an area is flat: a hanging node is on its long side.
constexpr double flatShare = 1e-3;

} // namespace

FaceSplitter::FaceSplitter(const Points &points) : points(points) {
  heights.reserve(points.size());
  for (const Vector &point : points)
    heights.push_back(dot(point, upwards));
}

Index FaceSplitter::lowest(Nodes nodes) const {
  return *std::min_element(nodes.begin(), nodes.end(),
                           [this](Index a, Index b) { return isLower(a, b); });
}

// The ring starts at the lowest point and goes on to its lower neighbour, with no collapsed edge.
void FaceSplitter::startRing(Nodes face) {
  const std::size_t size = face.size();
  std::size_t position = std::find(face.begin(), face.end(), lowest(face)) - face.begin();
  ring.clear();
  for (std::size_t step = 0; step < size; ++step) {
    if (ring.empty() || face[position] != ring.back())
      ring.push_back(face[position]);
    position = position + 1 == size ? 0 : position + 1;
  }
  if (ring.back() == ring.front())
    ring.pop_back();
  if (ring.size() > 2 && isLower(ring.back(), ring[1]))
    std::reverse(ring.begin() + 1, ring.end());
}

Vector FaceSplitter::area(Index a, Index b, Index c) const {
  return cross(points[b] - points[a], points[c] - points[a]);
}

bool FaceSplitter::split(Nodes face, std::vector<Triangle> &triangles) {
  startRing(face);
  bool isFan = true;
  Vector normal{};
  if (ring.size() > 3) {
    for (std::size_t next = 2; next < ring.size(); ++next)
      normal = normal + area(ring[0], ring[next - 1], ring[next]);
    const double least = flatShare * dot(normal, normal) / static_cast<double>(ring.size());
    for (std::size_t next = 2; next < ring.size(); ++next)
      isFan = isFan && dot(area(ring[0], ring[next - 1], ring[next]), normal) >= least;
  }
  if (!isFan)
    clipEars(normal, triangles);
  for (std::size_t next = 2; next < ring.size(); ++next)
    triangles.push_back({ring[0], ring[next - 1], ring[next]});
  return isFan;
}

bool FaceSplitter::holdsOtherPoint(const Triangle &ear, const Vector &normal) const {
  const auto [a, b, c] = ear;
  const double least = -flatShare * dot(area(a, b, c), normal);
  for (const Index point : ring)
    if (point != a && point != b && point != c && dot(area(a, b, point), normal) >= least &&
        dot(area(b, c, point), normal) >= least && dot(area(c, a, point), normal) >= least)
      return true;
  return false;
}

// Takes the largest empty ear until one triangle is left, so none is flat if that can be helped.
void FaceSplitter::clipEars(const Vector &normal, std::vector<Triangle> &triangles) {
  const auto earAt = [&](std::size_t tip) {
    return Triangle{ring[(tip + ring.size() - 1) % ring.size()], ring[tip],
                    ring[(tip + 1) % ring.size()]};
  };
  while (ring.size() > 3) {
    std::size_t best = 0;
    double largest = -std::numeric_limits<double>::infinity();
    for (std::size_t tip = 0; tip < ring.size(); ++tip) {
      const Triangle ear = earAt(tip);
      const double size = dot(area(ear[0], ear[1], ear[2]), normal);
      if (size > largest && !holdsOtherPoint(ear, normal)) {
        largest = size;
        best = tip;
      }
    }
    triangles.push_back(earAt(best));
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(best));
  }
}

} // namespace hopfcole
