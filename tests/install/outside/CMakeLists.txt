cmake_minimum_required(VERSION 3.22)
project(outside LANGUAGES CXX)

if(ADVERSARY_GIT)
  include(FetchContent)
  FetchContent_Declare(adversary GIT_REPOSITORY ${ADVERSARY_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(adversary)
else()
  find_package(adversary 0.2 REQUIRED)
endif()

add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE adversary::adversary)

add_executable(released_functions released_functions.cpp)
target_link_libraries(released_functions PRIVATE adversary::adversary)

# tests/install/run puts these sources here.
if(EXISTS ${PROJECT_SOURCE_DIR}/eraser.cpp)
  add_executable(eraser eraser.cpp constructions/registers/construct.cpp)
  target_include_directories(eraser PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(eraser PRIVATE adversary::adversary)
  add_executable(fences fences.cpp)
  target_link_libraries(fences PRIVATE adversary::adversary)
endif()
