#include "FaceSplitter.h"

#include "Failure.h"

#include <limits>

namespace hopfcole {
namespace {

// No grid is level across this direction, and all its boxes are then cut alike.
constexpr Vector upwards = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};

// A fan serves while its smallest triangle has this share of the best cut's smallest.
constexpr double fanShare = 0.5;

// Rounding must not choose between the diagonals of a rectangle.
constexpr double shorterShare = 1 - 1e-5;

// The time to find the best cut grows as the cube of this.
constexpr std::size_t mostCorners = 500;

constexpr double infinity = std::numeric_limits<double>::infinity();

} // namespace

FaceSplitter::FaceSplitter(const Points &points, const CellList &domain)
    : points(points), sharedCorners(domain, points.size()) {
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

Vector FaceSplitter::area(std::size_t a, std::size_t b, std::size_t c) const {
  return cross(points[ring[b]] - points[ring[a]], points[ring[c]] - points[ring[a]]);
}

// The triangle's size, but none for one that other faces could cut off too.
double FaceSplitter::worth(std::size_t a, std::size_t b, std::size_t c,
                           const Vector &normal) const {
  const double size = dot(area(a, b, c), normal);
  if (sharedCorners.isEmpty())
    return size;
  const Index p = ring[a], q = ring[b], r = ring[c];
  const bool isShared =
      sharedCorners.holds(p, q, r) || sharedCorners.holds(q, r, p) || sharedCorners.holds(r, p, q);
  return isShared ? std::min(size, 0.0) : size;
}

bool FaceSplitter::split(Nodes face, std::vector<Triangle> &triangles) {
  startRing(face);
  return splitRing(triangles);
}

void FaceSplitter::splitSurfaceCell(Nodes cell, std::vector<Triangle> &triangles) {
  startRing(cell);
  const auto diagonal = [&](int from) { return norm(points[ring[from + 2]] - points[ring[from]]); };
  if (ring.size() == 4 && diagonal(1) < shorterShare * diagonal(0))
    std::rotate(ring.begin(), ring.begin() + 1, ring.end());
  splitRing(triangles);
}

// A fan will not do where a triangle is inverted, in a concave face, or thin, at a hanging node.
bool FaceSplitter::splitRing(std::vector<Triangle> &triangles) {
  const std::size_t size = ring.size();
  if (size > 3) {
    Vector normal{};
    for (std::size_t next = 2; next < size; ++next)
      normal = normal + area(0, next - 1, next);
    double smallest = infinity;
    for (std::size_t next = 2; next < size; ++next)
      smallest = std::min(smallest, worth(0, next - 1, next, normal));

    if (size > mostCorners && smallest < 0)
      throw Failure(text("A concave polygon has ", size, " points, and the limit is ", mostCorners,
                         ". Apply Triangulate first."));
    const double mean = dot(normal, normal) / static_cast<double>(size - 2);
    if (size <= mostCorners && smallest < fanShare * mean &&
        smallest < fanShare * planEvenCut(normal)) {
      addEvenCut(triangles);
      return false;
    }
  }
  for (std::size_t next = 2; next < size; ++next)
    triangles.push_back({ring[0], ring[next - 1], ring[next]});
  return true;
}

// Finds the cut whose smallest triangle is largest, and gives that size. If none is inverted, they
// fill the face exactly.
double FaceSplitter::planEvenCut(const Vector &normal) {
  const std::size_t size = ring.size();
  cuts.assign(size * size, {infinity, 0});
  for (std::size_t last = 2; last < size; ++last) {
    for (std::size_t first = last - 1; first-- > 0;) {
      Cut best = {-infinity, first + 1};
      for (std::size_t tip = first + 1; tip < last; ++tip) {
        const double smallest =
            std::min({worth(first, tip, last, normal), cuts[first * size + tip].smallest,
                      cuts[tip * size + last].smallest});
        if (smallest > best.smallest)
          best = {smallest, tip};
      }
      cuts[first * size + last] = best;
    }
  }
  return cuts[size - 1].smallest;
}

void FaceSplitter::addEvenCut(std::vector<Triangle> &triangles) const {
  std::vector<std::pair<std::size_t, std::size_t>> chords = {{0, ring.size() - 1}};
  while (!chords.empty()) {
    const auto [first, last] = chords.back();
    chords.pop_back();
    if (last - first < 2)
      continue;
    const std::size_t tip = cuts[first * ring.size() + last].tip;
    triangles.push_back({ring[first], ring[tip], ring[last]});
    chords.insert(chords.end(), {{first, tip}, {tip, last}});
  }
}

} // namespace hopfcole
