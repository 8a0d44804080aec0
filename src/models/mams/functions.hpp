#pragma once

#include "ecumene/models/blocks/country_accounts.hpp"

namespace ecumene::mams {

/// The kinds of government capital, as the axis "function". They are the investment accounts that the government pays.
/// A matrix without capital accounts has one for each commodity that the government buys, and infrastructure.
Set government_functions(const CountryAccounts& accounts, const Settings& settings);

}  // namespace ecumene::mams
