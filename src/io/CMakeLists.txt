ecumene_layer(io
  SOURCES
    checksum.cpp
    table.cpp
    table_delimited.cpp
    table_workbook.cpp
    text_file.cpp
    written_number.cpp
  USES core
  PRIVATE
    OpenSSL::Crypto
    PkgConfig::LIBZIP
    pugixml::pugixml
)
