find_package(doctest REQUIRED)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)  # Programs and libraries then share precompiled headers.

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_compile_options(test_support PUBLIC -O0)
target_link_libraries(test_support PUBLIC doctest::doctest adversary_algorithms)
if(NOT ADVERSARY_HAS_LIBCXX)  # Debian builds RapidCheck for libstdc++.
  find_package(rapidcheck REQUIRED)
  target_link_libraries(test_support PUBLIC rapidcheck)
endif()
target_compile_definitions(test_support PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_precompile_headers(test_support PRIVATE ${common_headers})

# One test program a folder; the folders mirror the tree.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM suites REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES suites)
foreach(folder IN LISTS suites)
  get_filename_component(suite ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${suite} ${sources})
  target_link_libraries(test_${suite} PRIVATE test_support
    $<IF:$<STREQUAL:${suite},library>,adversary::adversary,adversary_commands>)
  target_precompile_headers(test_${suite} REUSE_FROM test_support)
  add_test(NAME ${suite} COMMAND test_${suite})
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1 LABELS unit)
endforeach()
if(ADVERSARY_PORTABLE)
  set_source_files_properties(lib/base/files_test.cpp PROPERTIES COMPILE_DEFINITIONS ADVERSARY_PORTABLE)
elseif(TBB_FOUND)
  target_link_libraries(test_library PRIVATE TBB::tbb)
  set_source_files_properties(apps/library/host_test.cpp PROPERTIES COMPILE_DEFINITIONS ADVERSARY_HAS_TBB)
endif()

# That this compiles and links shows that the library has kept what it released.
add_executable(released_functions install/outside/released_functions.cpp)
target_link_libraries(released_functions PRIVATE adversary::adversary)
add_test(NAME released_functions
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/released/functions_test.sh ${CMAKE_CXX_COMPILER})

# Each script drives the command as a user would; its argument is the binary. Status 77 is a skip.
file(GLOB scripts CONFIGURE_DEPENDS apps/command/*_test.sh)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME command_${name} COMMAND bash ${script} $<TARGET_FILE:adversary>)
  set_tests_properties(command_${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
foreach(page viewer counting)
  add_test(NAME browser_${page}
    COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/lib/viewer/${page}_test.js $<TARGET_FILE:adversary>)
  set_tests_properties(browser_${page} PROPERTIES TIMEOUT 600)
endforeach()
