# Builds the page into the binary. The scripts are joined in this order.
set(scripts data.js dom.js folding.js diagram.js overview.js listing.js inspector.js lifelines.js rounds.js scene.js metasteps.js main.js)
file(READ page.html page)
file(READ style.css style)
set(script "")
foreach(name IN LISTS scripts)
  file(READ ${name} text)
  string(APPEND script "${text}")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html style.css ${scripts})
file(CONFIGURE OUTPUT viewer_parts.inc @ONLY CONTENT [[
constexpr std::string_view page = R"viewer(@page@)viewer";
constexpr std::string_view style = R"viewer(@style@)viewer";
constexpr std::string_view script = R"viewer(@script@)viewer";
]])

adversary_layer(lib/viewer render)
target_include_directories(adversary_viewer PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
