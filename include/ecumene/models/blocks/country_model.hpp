#pragma once

#include <string>
#include <vector>

#include "ecumene/algebra/model.hpp"
#include "ecumene/models/blocks/country_accounts.hpp"

namespace ecumene {

/// What a model of one country starts from: its matrix, as formulas.
class CountryModel {
 public:
  CountryModel(Model& target, const CountryAccounts& matrix, const Settings& given)
      : model(target), accounts(matrix), settings(given), outline(!given.file("sam")) {}

  /// An InputError about the matrix, with `cause` and the first cell where `fault` is not 0.
  void forbid(const Domain& domain, const Expr& fault, const std::string& cause) const;

  Model& model;
  const CountryAccounts& accounts;
  const Settings& settings;
  const bool outline;  ///< there is no data, and the matrix's sets are empty

 protected:
  using Roles = std::vector<AccountRole>;

  [[nodiscard]] Index all(const Roles& roles) const;
  /// Payments to `rows` from `columns`.
  [[nodiscard]] Expr cells(const Index& rows, const Index& columns) const;
  [[nodiscard]] Expr paid(const Index& payer, const Roles& to) const;
  [[nodiscard]] Expr received(const Index& receiver, const Roles& from) const;
  /// 1 or 0.
  [[nodiscard]] Expr has_role(const Index& index, AccountRole role) const;
  /// A parameter, subscripted by its own indices.
  [[nodiscard]] Expr stored(const Domain& domain, const Expr& formula) const;
};

}  // namespace ecumene
