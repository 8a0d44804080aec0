ecumene_layer(core SOURCES array.cpp communicator.cpp error.cpp set.cpp text.cpp timing.cpp PUBLIC fmt::fmt)
