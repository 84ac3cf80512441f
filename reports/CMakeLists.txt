lcdrig_library(reports)
target_link_libraries(lcdrig_reports PUBLIC lcdrig_decoders PRIVATE PkgConfig::LCDRIG_PUGIXML Threads::Threads)
target_compile_definitions(lcdrig_reports PRIVATE LCDRIG_VERSION="${PROJECT_VERSION}")
lcdrig_data(schemas schemas)
lcdrig_data(html/templates templates)
# Nothing here has a hot loop, and more optimisation only slows the build.
target_compile_options(lcdrig_reports PRIVATE -O1)
lcdrig_optimise_lightly(reports clones export html)
# GLib's macros are kept to the two files that need Unicode's tables and SHA-256.
target_link_libraries(lcdrig_reports PRIVATE $<LINK_ONLY:PkgConfig::LCDRIG_GLIB>)
list(TRANSFORM LCDRIG_GLIB_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE glib_headers)
set_source_files_properties(lots/checksum.cpp lots/spelling.cpp PROPERTIES COMPILE_OPTIONS "${glib_headers}")
