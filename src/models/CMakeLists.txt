ecumene_layer(models
  SOURCES
    settings.cpp
  USES algebra data
)
