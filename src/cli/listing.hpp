#pragma once

#include <string>
#include <vector>

namespace ecumene::cli {

/// To standard output, without the control characters by which a file's text could steer the terminal.
void say(std::string text);

/// The first row is the header.
void say_table(const std::string& title, const std::vector<std::vector<std::string>>& rows);

}  // namespace ecumene::cli
