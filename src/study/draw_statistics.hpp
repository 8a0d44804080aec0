#pragma once

#include "draw_store.hpp"

namespace ecumene {

/// Collective. Writes sensitivity/NAME.h5: the mean, standard deviation and quantiles over the `solved` draws of each
/// result and, unless `scenario` is 0, the baseline, of its change from the same draw's baseline.
void write_statistics(const Destination& destination, const std::string& name, std::size_t scenario,
                      const std::vector<std::size_t>& solved, const DrawStore& results,
                      std::vector<std::pair<std::string, std::string>> attributes);

}  // namespace ecumene
