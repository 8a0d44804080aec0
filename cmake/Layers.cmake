add_library(ecumene_warnings INTERFACE)
target_compile_options(ecumene_warnings INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                       $<$<BOOL:${ECUMENE_WARNINGS_AS_ERRORS}>:-Werror>)

# ecumene_header_set(NAME LIBRARIES ... [OPTIONS ...] [HEADERS ...]): precompiled headers that targets can share.
function(ecumene_header_set name)
  cmake_parse_arguments(ARG "" "" "LIBRARIES;OPTIONS;HEADERS" ${ARGN})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/nothing.cpp CONTENT "")
  add_library(ecumene_headers_${name} OBJECT ${PROJECT_BINARY_DIR}/nothing.cpp)
  target_link_libraries(ecumene_headers_${name} PRIVATE ${ARG_LIBRARIES} ecumene_warnings)
  target_compile_options(ecumene_headers_${name} PRIVATE -pthread ${ARG_OPTIONS})
  target_precompile_headers(ecumene_headers_${name} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/common_headers.hpp ${ARG_HEADERS})
endfunction()

function(ecumene_use_headers target name)
  get_target_property(options ecumene_headers_${name} COMPILE_OPTIONS)
  target_compile_options(${target} PRIVATE ${options})
  target_precompile_headers(${target} REUSE_FROM ecumene_headers_${name})
endfunction()

ecumene_header_set(optimised LIBRARIES fmt::fmt)
# For code that only states things: equations, options. It compiles three times faster, and runs once.
ecumene_header_set(unoptimised LIBRARIES fmt::fmt OPTIONS -O0)

# ecumene_layer(NAME [UNOPTIMISED] SOURCES ... [USES layers] [PUBLIC libraries] [PRIVATE libraries])
#
# One folder of src/ as a library. Its include path holds its own headers and those of the layers it uses and no
# others, so an include against the flow of data does not compile.
function(ecumene_layer name)
  cmake_parse_arguments(ARG "UNOPTIMISED" "" "SOURCES;USES;PUBLIC;PRIVATE" ${ARGN})
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view}/ecumene)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/ecumene/${name} ${view}/ecumene/${name} SYMBOLIC)
  list(TRANSFORM ARG_USES PREPEND ecumene_)
  add_library(ecumene_${name} STATIC ${ARG_SOURCES})
  target_include_directories(ecumene_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  target_link_libraries(ecumene_${name} PUBLIC ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE} ecumene_warnings)
  if(ECUMENE_UNITY)
    set_target_properties(ecumene_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
    # GCC takes a source that is included for a header.
    target_compile_options(ecumene_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endif()
  if(ARG_UNOPTIMISED)
    ecumene_use_headers(ecumene_${name} unoptimised)
  else()
    ecumene_use_headers(ecumene_${name} optimised)
  endif()
endfunction()

# For sources in which the time goes. None of these options changes a value: they let loops with exp, log and
# comparisons run in SIMD.
function(ecumene_hot_loops)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                              COMPILE_OPTIONS "-O3;-fopenmp-simd;-fno-math-errno;-fno-trapping-math")
endfunction()
