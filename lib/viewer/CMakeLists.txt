# Builds the page into the binary. Only main.js runs anything, and style.css sets the defaults.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.js)
file(GLOB styles CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.css)
list(REMOVE_ITEM scripts main.js)
list(REMOVE_ITEM styles style.css)
function(read_files variable)
  set(all "")
  foreach(name IN LISTS ARGN)
    file(READ ${name} text)
    string(APPEND all "${text}")
  endforeach()
  set(${variable} "${all}" PARENT_SCOPE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()
read_files(page page.html)
read_files(style style.css ${styles})
read_files(script ${scripts} main.js)
file(CONFIGURE OUTPUT viewer_parts.inc @ONLY CONTENT [[
constexpr std::string_view page = R"viewer(@page@)viewer";
constexpr std::string_view style = R"viewer(@style@)viewer";
constexpr std::string_view script = R"viewer(@script@)viewer";
]])

adversary_layer(lib/viewer constructions)
target_include_directories(adversary_viewer PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
