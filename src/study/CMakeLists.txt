ecumene_layer(study
  SOURCES
    shock.cpp
    study_file.cpp
    study_names.cpp
  USES models
  PRIVATE
    spdlog::spdlog
    tomlplusplus::tomlplusplus
)
