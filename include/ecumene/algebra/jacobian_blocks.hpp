#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace ecumene {

struct MatrixEntry {
  int row;
  int column;
  double value;
};
using MatrixEntries = std::vector<MatrixEntry>;

/// One region's rows and columns. Its first `unknowns` are those of the system, in order. The others are auxiliary:
/// a definition that many equations use keeps a row and a column of its own, with 0 on the right-hand side, since
/// substituting it would fill the matrix.
struct RegionBlock {
  int unknowns = 0;
  int size = 0;
  MatrixEntries own;           ///< no cell twice
  MatrixEntries from_world;    ///< the region's rows, the world's columns
  MatrixEntries to_world;      ///< the world's rows, the region's columns
  MatrixEntries within_world;  ///< what the region adds to the world's own block
};

/// The rows and columns that belong to no region, laid out as in a RegionBlock. The same on every rank.
struct WorldBlock {
  int unknowns = 0;
  int size = 0;
  MatrixEntries own;
};

/// An entry between two regions. Its row and column count from each region's first auxiliary.
struct LinkEntry {
  std::size_t row_region;
  std::size_t column_region;
  MatrixEntry entry;
};

/// A system's Jacobian in pieces, made on demand without communication. Valid until the next linearise().
struct JacobianBlocks {
  enum class Coupling {
    left_out,  ///< a region sees its own unknowns and the world's; there are no links
    linked,    ///< blocks and links together are the whole Jacobian
  };

  /// For this rank's regions, counted from 0.
  std::function<RegionBlock(std::size_t)> region;
  std::function<WorldBlock()> world;
  /// Those that this rank computes, with regions counted over all ranks. Entries for one cell add up.
  std::function<std::vector<LinkEntry>()> links;
};

}  // namespace ecumene
