#include "vtkSMHopfColeDistanceProxy.h"

#include "LeafSelectors.h"
#include "vtkHopfColeDistance.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSettings.h>
#include <vtkSMStringVectorProperty.h>

#include <cmath>
#include <sstream>
#include <string>

vtkStandardNewMacro(vtkSMHopfColeDistanceProxy);

namespace {

// The panel's box neither wraps nor scrolls. At its default size it shows 11 lines of this width.
constexpr std::size_t lineWidth = 32;

// Breaks each line between words.
std::string Wrap(const std::string &text) {
  std::string wrapped;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::size_t column = 0;
    std::istringstream words(line);
    for (std::string word; words >> word; column += word.size()) {
      const bool breaks = column == 0 || ++column + word.size() > lineWidth;
      column = breaks ? 0 : column;
      wrapped += (wrapped.empty() ? "" : breaks ? "\n" : " ") + word;
    }
  }
  return wrapped;
}

// A wall of many parts must leave room for the rest.
std::string Shorten(const std::string &parts) {
  const std::size_t end = parts.rfind("), ", 3 * lineWidth / 2);
  return parts.size() <= 2 * lineWidth || end == std::string::npos
             ? parts
             : parts.substr(0, end) + ") and more";
}

std::string Summarise(vtkSMProxy *proxy) {
  const auto number = [proxy](const char *name) {
    return vtkSMPropertyHelper(proxy, name).GetAsDouble();
  };
  const auto word = [proxy](const char *name) {
    const char *value = vtkSMPropertyHelper(proxy, name).GetAsString();
    return std::string(value ? value : "");
  };
  if (word("UsedWall").empty()) {
    return "No distance was computed.";
  }

  std::ostringstream text;
  text.precision(3);
  text << Shorten(word("UsedWall")) << '\n';
  text << word("UsedPeriods") << '\n' << word("Accuracy") << '\n';
  // An error that is 0 by construction must not pass for evidence.
  const std::string correction = word("UsedCorrection");
  const bool isOwnReference = (correction == "Sharp" || correction.empty()) &&
                              (number("Reference") == vtkHopfColeDistance::NEAREST_WALL ||
                               number("Reference") == vtkHopfColeDistance::SHORTEST_WAY);
  if (!std::isnan(number("ErrorMax")) && !isOwnReference) {
    text << "Error max " << number("ErrorMax") << ", mean " << number("ErrorMean") << '\n';
  }
  if (number("Route") == vtkHopfColeDistance::STRAIGHT) {
    text << "Route Straight\n";
  } else if (!word("UsedSolver").empty()) {
    const auto iterations = static_cast<int>(number("Iterations"));
    text << "Correction " << correction << "\nViscosity " << number("UsedViscosity") << '\n'
         << word("UsedSolver") << ", " << iterations
         << (iterations == 1 ? " iteration\n" : " iterations\n");
  }
  return Wrap(text.str() + word("UsedRanks"));
}

// ParaView paints NaN yellow, like a value. As a default for these arrays, below the user's own
// settings, it becomes grey.
void MakeNanGrey() {
  vtkSMSettings *settings = vtkSMSettings::GetInstance();
  std::string missing;
  for (const std::string name :
       {"Distance", "ViscousDistance", "Phi", "ExactDistance", "Error", "ViscousError",
        "RelativeError", "Direction", "SignedDistance", "FirstCellDistance"}) {
    if (!settings->HasSetting((".array_lookup_tables." + name).c_str())) {
      missing += (missing.empty() ? "\"" : ", \"") + name +
                 R"(": {"PVLookupTable": {"NanColor": [0.6, 0.6, 0.6]}})";
    }
  }
  if (!missing.empty()) {
    settings->AddCollectionFromString(R"({"array_lookup_tables": {)" + missing + "}}", 0);
  }
}

} // namespace

void vtkSMHopfColeDistanceProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  MakeNanGrey();
  this->UpdatePropertyInformation();
  vtkSMPropertyHelper(this, "Summary").Set(Summarise(this).c_str());
}

// This comes when the input is about to change, while it still holds the blocks that were on offer.
void vtkSMHopfColeDistanceProxy::MarkDirtyFromProducer(vtkSMProxy *modifiedProxy,
                                                       vtkSMProxy *producer,
                                                       vtkSMProperty *property) {
  this->Superclass::MarkDirtyFromProducer(modifiedProxy, producer, property);
  if (property == this->GetProperty("Input")) {
    this->PinBlocks();
  }
}

void vtkSMHopfColeDistanceProxy::PinBlocks() {
  vtkSMOutputPort *input = vtkSMPropertyHelper(this, "Input").GetAsOutputPort();
  if (!input) {
    return;
  }
  const std::string tree = vtkSMPropertyHelper(this, "Assembly").GetAsString();
  for (const char *name : {"WallBlocks", "ObstacleBlocks", "PeriodicBlocks"}) {
    auto *list = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty(name));
    const auto applied = hopfcole::leafSelectors(*input, tree, list->GetElements());
    const auto ticked = hopfcole::leafSelectors(*input, tree, list->GetUncheckedElements());
    if (applied != list->GetElements()) {
      list->SetElements(applied);
      this->UpdateProperty(name);
    }
    list->SetUncheckedElements(ticked); // what the panel holds for the next Apply
  }
}
