#pragma once

/// The standard normal distribution.
namespace ecumene::normal {

double cdf(double x);
/// Infinite at 0 and 1, and not a number outside them.
double quantile(double probability);

}  // namespace ecumene::normal
