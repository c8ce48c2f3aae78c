# For FetchContent with SOURCE_SUBDIR packaging, or add_subdirectory. It builds the shared library
# with Go, as capi/flags.mk says, and defines uvgcd::uvgcd.
cmake_minimum_required(VERSION 3.18)
project(uvgcd LANGUAGES C)

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}/.." ABSOLUTE)
set(header "${root}/include/uvgcd.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}" "${root}/capi/flags.mk")

find_program(UVGCD_GO go HINTS ENV GOROOT PATH_SUFFIXES bin PATHS /usr/local/go DOC "The go command that builds uvgcd")
if(NOT UVGCD_GO)
  message(FATAL_ERROR "uvgcd is built with Go 1.24 or later. Put go on the PATH, or set UVGCD_GO.")
endif()

file(STRINGS "${root}/capi/flags.mk" settings REGEX "^[A-Za-z_]+ = ")
foreach(setting IN LISTS settings)
  string(REGEX MATCH "^([A-Za-z_]+) = (.*)" setting "${setting}")
  string(REPLACE "$(ROOT)" "${root}" ${CMAKE_MATCH_1} "${CMAKE_MATCH_2}")
endforeach()
separate_arguments(GO_FLAGS)
file(STRINGS "${header}" major REGEX "^#define UVGCD_VERSION_MAJOR ")
string(REGEX MATCH "[0-9]+" major "${major}")

add_library(uvgcd::uvgcd SHARED IMPORTED GLOBAL)
set(import_library "")
if(WIN32)
  set(name uvgcd.dll)
  set(import_library "${CMAKE_CURRENT_BINARY_DIR}/libuvgcd.dll.a")
  set(link_flags "${LINK_FLAGS_windows} \"-Wl,--out-implib,${import_library}\"")
  set_target_properties(uvgcd::uvgcd PROPERTIES IMPORTED_IMPLIB "${import_library}")
elseif(APPLE)
  set(name libuvgcd.${major}.dylib)
  set(link_flags "${LINK_FLAGS_darwin} -Wl,-install_name,@rpath/${name}")
else()
  set(name libuvgcd.so.${major})
  set(link_flags "${LINK_FLAGS_linux} -Wl,-soname,${name}")
endif()
set(library "${CMAKE_CURRENT_BINARY_DIR}/${name}")
set_target_properties(uvgcd::uvgcd PROPERTIES IMPORTED_LOCATION "${library}" INTERFACE_INCLUDE_DIRECTORIES "${root}/include")

# Go's cache does not look at a header outside the package, but it does at the flags.
file(MD5 "${header}" header_sum)
set(environment CGO_ENABLED=1 GOWORK=off CGO_CPPFLAGS=-DUVGCD_HEADER_SUM=${header_sum})
if(NOT MSVC) # which Go cannot use; it then takes gcc from the PATH
  list(APPEND environment "CC=\"${CMAKE_C_COMPILER}\"")
endif()

file(GLOB_RECURSE sources "${root}/core/*" "${root}/capi/*")
add_custom_command(
  OUTPUT "${library}" ${import_library}
  COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${UVGCD_GO}" build ${GO_FLAGS} -buildmode=c-shared
          -ldflags "${GO_LDFLAGS} -extldflags '${link_flags}'" -o "${library}" ./capi
  DEPENDS ${sources} "${header}" "${root}/go.mod"
  WORKING_DIRECTORY "${root}"
  COMMENT "Building uvgcd with Go"
  VERBATIM)
add_custom_target(uvgcd_library ALL DEPENDS "${library}")
add_dependencies(uvgcd::uvgcd uvgcd_library)
