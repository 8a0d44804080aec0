#pragma once

#include <cstddef>
#include <vector>

/// MIRAGRODEP's equations (33, 34, 56-65, 68) over all flows, written by hand, to measure the modelling layer against.
struct TradeLoop {
  std::size_t goods = 0;
  std::size_t regions = 0;

  // By commodity, source and destination.
  std::vector<double> export_tax, tariff, transport_need, share, inverse_price0;
  std::vector<std::vector<double>> mode_share;  ///< one such array for each of 1 to 3 modes
  // By commodity and region.
  std::vector<double> local_price, import_price, imports, sigma;
  std::vector<double> mode_price;

  // Results, by commodity and region, and by mode.
  std::vector<double> mean_price_power, exports, taxed_exports, tariff_revenue;
  std::vector<double> freight;

  void run();
};
