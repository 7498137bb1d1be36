# The extension module holds the whole library, so the package needs no libadversary beside it.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

pybind11_add_module(adversary_python MODULE NO_EXTRAS EXCLUDE_FROM_ALL module.cpp computation.cpp)
set_target_properties(adversary_python PROPERTIES OUTPUT_NAME _core)
target_link_libraries(adversary_python PRIVATE adversary_interface)
adversary_exports(adversary_python PyInit__core)

# The build folder gets a package that can be imported, for the tests.
set(package ${PROJECT_BINARY_DIR}/python/adversary)
set_target_properties(adversary_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/adversary adversary/*.py adversary/*.pyi adversary/py.typed)
foreach(file IN LISTS files)
  configure_file(adversary/${file} ${package}/${file} COPYONLY)
endforeach()
