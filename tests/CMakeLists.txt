find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_compile_options(test_support PUBLIC -O0)
target_link_libraries(test_support PUBLIC doctest::doctest rapidcheck adversary_catalogue)
target_compile_definitions(test_support PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# One test program a folder; the folders mirror the layers.
foreach(suite language math machine cost execution verify explore report regular fences covering
              metasteps sweep catalogue library)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  add_executable(test_${suite} ${sources})
  target_link_libraries(test_${suite} PRIVATE test_support adversary_all)
  add_test(NAME ${suite} COMMAND test_${suite})
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endforeach()
target_link_libraries(test_library PRIVATE adversary::adversary)

# Each script drives the command as a user would; its argument is the binary. Status 77 is a skip.
file(GLOB scripts CONFIGURE_DEPENDS command/*_test.sh)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME command_${name} COMMAND bash ${script} $<TARGET_FILE:adversary>)
  set_tests_properties(command_${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
add_test(NAME browser
  COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/viewer_test.js $<TARGET_FILE:adversary>)
set_tests_properties(browser PROPERTIES TIMEOUT 600)
