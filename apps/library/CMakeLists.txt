# These objects and the layers below define all that lib/include declares.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(adversary_interface OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(adversary_interface PUBLIC adversary_commands)
target_precompile_headers(adversary_interface REUSE_FROM adversary_headers)

# The public library. It is shared and exports only what lib/include declares, so a program that
# uses it needs none of our dependencies' headers.
add_library(adversary_library SHARED ${PROJECT_BINARY_DIR}/empty.cpp)
add_library(adversary::adversary ALIAS adversary_library)
set_target_properties(adversary_library PROPERTIES
  OUTPUT_NAME adversary EXPORT_NAME adversary VERSION ${PROJECT_VERSION} SOVERSION 1)
target_include_directories(adversary_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(adversary_library PUBLIC cxx_std_20)
target_link_libraries(adversary_library PRIVATE adversary_interface)
adversary_exports(adversary_library _ZN9adversary* _ZNK9adversary* _ZTIN9adversary* _ZTSN9adversary* _ZTVN9adversary*)

if(PROJECT_IS_TOP_LEVEL)
  include(CMakePackageConfigHelpers)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/adversary)
  write_basic_package_version_file(adversary-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(TARGETS adversary_library EXPORT adversary)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/include/adversary TYPE INCLUDE)
  install(EXPORT adversary NAMESPACE adversary:: FILE adversary-config.cmake DESTINATION ${package})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/adversary-config-version.cmake DESTINATION ${package})
endif()
