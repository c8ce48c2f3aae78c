cmake_minimum_required(VERSION 3.13)
project(uvgcd_example CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(uvgcd 1.3 REQUIRED)

add_executable(complex_gcd complex_gcd.cpp)
target_link_libraries(complex_gcd uvgcd::uvgcd)

add_executable(complex_gcd_static complex_gcd.cpp)
target_link_libraries(complex_gcd_static uvgcd::static)
