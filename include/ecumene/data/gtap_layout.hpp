#pragma once

#include <string_view>
#include <vector>

#include "ecumene/data/gtap.hpp"

namespace ecumene {

enum class GtapAxis { commodity, sector, region, source, destination, factor, margin, mobility };

enum class GtapRole {
  flow,                ///< in basedata.har
  parameter,           ///< in default.prm
  optional_parameter,  ///< in default.prm, if at all
};

/// An array of the version 7 layout.
struct GtapHeader {
  std::string name;
  std::string description;
  std::vector<GtapAxis> axes;
  GtapRole role = GtapRole::flow;
};

/// A set of the version 7 layout.
struct GtapSet {
  std::string name;       ///< "REG"
  std::string axis_name;  ///< "region"
  Set GtapDatabase::*member;
};

const std::vector<GtapHeader>& gtap_headers();
const std::vector<GtapSet>& gtap_sets();

/// GTAP's name for the set behind an axis: "REG" for sources.
std::string_view gtap_set_name(GtapAxis axis);

/// The axes of `header`, made from the sets of `database`.
Axes gtap_axes(const GtapDatabase& database, const GtapHeader& header);

}  // namespace ecumene
