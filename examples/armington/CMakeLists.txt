cmake_minimum_required(VERSION 3.22)
project(Armington LANGUAGES CXX)

find_package(Ecumene 0.1 REQUIRED)

add_executable(armington armington.cpp)
target_link_libraries(armington PRIVATE Ecumene::Ecumene)
