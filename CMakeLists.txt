cmake_minimum_required(VERSION 3.22)
project(adversary VERSION 0.1.0 LANGUAGES CXX)

option(ADVERSARY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ADVERSARY_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_package(absl REQUIRED)
find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(adversary_options INTERFACE)
target_include_directories(adversary_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(adversary_options INTERFACE
  -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${ADVERSARY_WERROR}>:-Werror>)
target_link_libraries(adversary_options INTERFACE
  absl::flat_hash_map absl::flat_hash_set absl::inlined_vector absl::hash
  Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)

# One static library a folder, linked to the layers that it may use.
function(adversary_layer name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(TRANSFORM ARGN PREPEND adversary_)
  if(sources)
    add_library(adversary_${name} STATIC ${sources})
    target_link_libraries(adversary_${name} PUBLIC adversary_options ${ARGN})
  else()
    add_library(adversary_${name} INTERFACE)
    target_link_libraries(adversary_${name} INTERFACE adversary_options ${ARGN})
  endif()
endfunction()

adversary_layer(language lib/language)
adversary_layer(math lib/math)
adversary_layer(machine lib/machine language)
adversary_layer(cost lib/cost machine)
adversary_layer(execution lib/execution cost)
adversary_layer(verify lib/verify execution)
adversary_layer(explore lib/explore execution)
adversary_layer(report lib/report execution verify math)
adversary_layer(common constructions/common report)
adversary_layer(regular constructions/regular common)
adversary_layer(fences constructions/fences regular)
adversary_layer(covering constructions/covering common)
adversary_layer(metasteps constructions/metasteps common)
adversary_layer(sweep constructions/sweep fences covering metasteps)
add_subdirectory(algorithms)

add_library(adversary_all INTERFACE)
target_link_libraries(adversary_all INTERFACE
  adversary_sweep adversary_explore adversary_catalogue)

file(GLOB command_sources CONFIGURE_DEPENDS apps/command/*.cpp)
if(command_sources)
  add_executable(adversary ${command_sources})
  target_link_libraries(adversary PRIVATE adversary_all CLI11::CLI11)
  target_compile_definitions(adversary PRIVATE ADVERSARY_VERSION="${PROJECT_VERSION}")
  # Parsing a command line needs no speed, and CLI11 is slow to optimize.
  set_source_files_properties(apps/command/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

if(ADVERSARY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
