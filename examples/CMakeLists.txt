# The examples are projects of their own. This target gives the linters their compiler flags, and is not built.
add_library(examples OBJECT EXCLUDE_FROM_ALL armington/armington.cpp)
target_link_libraries(examples PRIVATE ecumene_cli ecumene_warnings)
