add_library(ecumene_warnings INTERFACE)
target_compile_options(ecumene_warnings INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                       $<$<BOOL:${ECUMENE_WARNINGS_AS_ERRORS}>:-Werror>)

# ecumene_layer(NAME SOURCES ... [USES layers] [PUBLIC libraries] [PRIVATE libraries])
#
# One folder of src/ as a library. Its include path holds its own headers and those of the layers it uses and no
# others, so an include against the flow of data does not compile.
function(ecumene_layer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;PUBLIC;PRIVATE" ${ARGN})
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view}/ecumene)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/ecumene/${name} ${view}/ecumene/${name} SYMBOLIC)
  list(TRANSFORM ARG_USES PREPEND ecumene_)
  add_library(ecumene_${name} STATIC ${ARG_SOURCES})
  target_include_directories(ecumene_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  target_link_libraries(ecumene_${name} PUBLIC ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE} ecumene_warnings)
endfunction()

# None of these options changes a value: they let loops with exp, log and comparisons run in SIMD.
function(ecumene_hot_loops)
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "-O3;-fopenmp-simd;-fno-math-errno;-fno-trapping-math")
endfunction()
