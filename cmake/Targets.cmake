# Compiler settings, dependencies, and the functions with which each folder declares its targets.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(LCDRIG_WARNINGS -Wall -Wextra -Wconversion)
if(LCDRIG_WERROR)
  list(APPEND LCDRIG_WARNINGS -Werror)
endif()
# The prefix map keeps the checkout's path out of __FILE__, which GoogleTest cases hold.
add_compile_options(${LCDRIG_WARNINGS} -Wno-missing-field-initializers -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(LCDRIG_SANITIZE OR LCDRIG_FUZZ)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(LCDRIG_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

# Each folder is compiled as one unit, which halves a cold build. -DCMAKE_UNITY_BUILD=OFF makes an edit quicker to try.
option(CMAKE_UNITY_BUILD "Compile the files of each folder together" ON)

function(lcdrig_unite target sources)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "in_${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# lcdrig_optimise_lightly(<name> <folder>...): for folders that have no hot loop, where more only slows the build.
function(lcdrig_optimise_lightly name)
  foreach(folder IN LISTS ARGN)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/lcdrig_${name}.dir/Unity/unity_in_${folder}_cxx.cxx
                                PROPERTIES COMPILE_OPTIONS -Og)
  endforeach()
endfunction()

# Precompiled, for speed alone: scripts/lint compiles without them.
set(LCDRIG_COMMON_HEADERS <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory> <optional> <span>
                          <string> <variant> <vector> <fmt/core.h>)

# The build tree has the layout of an installation, so the program finds its data the same way in both.
set(LCDRIG_DATA_DIR ${PROJECT_BINARY_DIR}/share/lcdrig)
file(MAKE_DIRECTORY ${LCDRIG_DATA_DIR})

# lcdrig_data(<folder> <name>): ships a folder of this directory as share/lcdrig/<name>.
function(lcdrig_data folder name)
  cmake_path(GET name PARENT_PATH parent)
  file(MAKE_DIRECTORY ${LCDRIG_DATA_DIR}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${LCDRIG_DATA_DIR}/${name} SYMBOLIC)
  install(DIRECTORY ${folder}/ DESTINATION share/lcdrig/${name})
endfunction()

# lcdrig_library(<name> [EXCLUDE <regex>] [TEST_LINK <libraries>]): the library of this folder, and the program of
# its *_test.cpp files, which links that library unless told otherwise.
function(lcdrig_library name)
  cmake_parse_arguments(ARG "" "EXCLUDE" "TEST_LINK" ${ARGN})
  if(NOT ARG_TEST_LINK)
    set(ARG_TEST_LINK lcdrig_${name})
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(ARG_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${ARG_EXCLUDE}")
  endif()
  set(tests ${sources})
  list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "_(test|fuzz|benchmark)\\.cpp$|(^|/)testing/")

  add_library(lcdrig_${name} STATIC ${sources})
  target_include_directories(lcdrig_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  set_target_properties(lcdrig_${name} PROPERTIES EXPORT_NAME internal_${name})
  target_compile_features(lcdrig_${name} PUBLIC cxx_std_20)
  target_link_libraries(lcdrig_${name} PRIVATE fmt::fmt)
  target_precompile_headers(lcdrig_${name} PRIVATE ${LCDRIG_COMMON_HEADERS})
  lcdrig_unite(lcdrig_${name} "${sources}")

  if(BUILD_TESTING AND tests)
    add_executable(${name}_test ${tests})
    target_compile_options(${name}_test PRIVATE -O0)
    lcdrig_unite(${name}_test "${tests}")
    target_precompile_headers(${name}_test PRIVATE ${LCDRIG_COMMON_HEADERS} <gmock/gmock.h>)
    target_link_libraries(${name}_test PRIVATE ${ARG_TEST_LINK} lcdrig_testing GTest::gmock_main)
    gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                         PROPERTIES TIMEOUT 600)
  endif()
endfunction()

if(BUILD_TESTING)
  enable_testing()
  include(GoogleTest)
endif()
