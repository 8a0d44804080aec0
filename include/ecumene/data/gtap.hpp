#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "ecumene/core/array.hpp"
#include "ecumene/core/communicator.hpp"

namespace ecumene {

/// A GTAP database in the version 7 layout. Arrays stay in their files until a slab is asked for.
struct GtapDatabase {
  Set regions;      ///< REG
  Set commodities;  ///< COMM
  Set activities;   ///< ACTS
  Set factors;      ///< ENDW
  Set margins;      ///< MARG, some of the commodities
  /// Flows and behavioural parameters by version 7 header ("VDFB", "ESBD"), on that layout's axes.
  std::map<std::string, ArraySource> arrays;
  std::vector<std::filesystem::path> files;  ///< those read, for the results' checksums

  /// A missing header is an InputError.
  const ArraySource& operator[](const std::string& header) const;
};

/// Opens basedata.har, sets.har and default.prm in `folder`, or one CSV file per header.
GtapDatabase open_gtap(const std::filesystem::path& folder);

/// A database with every header and no label, on which a model can be declared but holds nothing.
GtapDatabase empty_gtap();

/// Writes basedata.har, sets.har and default.prm, in single precision. Makes `folder` if need be.
void write_gtap(const GtapDatabase& database, const std::filesystem::path& folder);

/// Writes one CSV file per header, without the cells that are 0 and without loss. Makes `folder` if need be.
void write_gtap_csv(const GtapDatabase& database, const std::filesystem::path& folder);

/// The worst relative gap in one kind of account.
struct Imbalance {
  std::string account;  ///< "costs equal output"
  std::string cell;     ///< "(Rice, USA)"
  double gap = 0.0;
};

/// Collective; each rank reads its share of the regions. A value that is not finite, a negative flow or an account
/// off by more than 1e-3 is an InputError on every rank. Returns the worst gap of each kind of account.
std::vector<Imbalance> check_gtap(const GtapDatabase& database, const Communicator& ranks);

}  // namespace ecumene
