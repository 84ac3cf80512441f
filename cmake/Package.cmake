# What `cmake --install` and the .deb carry, besides the data that each folder ships.

set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/lcdrig.1 ${generated}/lcdrig.1.gz ${generated}/lcdrig
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND lcdrig generate man > ${generated}/lcdrig.1
  COMMAND gzip -9nkf ${generated}/lcdrig.1
  COMMAND lcdrig generate bash > ${generated}/lcdrig
  DEPENDS lcdrig)
add_custom_target(lcdrig_manual ALL DEPENDS ${generated}/lcdrig)

install(TARGETS lcdrig DESTINATION bin)
install(FILES ${generated}/lcdrig.1.gz DESTINATION share/man/man1)
install(FILES ${generated}/lcdrig DESTINATION share/bash-completion/completions)
install(FILES README.md DESTINATION share/doc/lcdrig)
install(DIRECTORY docs DESTINATION share/doc/lcdrig USE_SOURCE_PERMISSIONS)

set(package lib/cmake/lcdrig)
install(DIRECTORY rig/public/lcdrig DESTINATION include)
install(TARGETS lcdrig_decoder lcdrig_bench lcdrig_decoders lcdrig_fixtures lcdrig_reports lcdrig_suites lcdrig_rig
        EXPORT lcdrigTargets ARCHIVE DESTINATION lib/lcdrig)
install(EXPORT lcdrigTargets NAMESPACE lcdrig:: DESTINATION ${package})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${generated}/lcdrigConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lcdrigConfig.cmake cmake/Dependencies.cmake ${generated}/lcdrigConfigVersion.cmake
        DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The lcdrig project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Tests modules on a bench, decodes captures, inspects lots and validates clones.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libcurl is loaded only for a camera, so the search for linked libraries does not find it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcurl4 (>= 7.85)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "avrdude, sigrok-firmware-fx2lafw")
# The rest of the suggestions are what find_package(lcdrig) needs.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS ser2net ustreamer v4l-utils cmake g++ pkg-config libgtest-dev libfmt-dev nlohmann-json3-dev
       libzip-dev libdeflate-dev libisal-dev zlib1g-dev libsigrok-dev libusb-1.0-0-dev libsimavr-dev libelf-dev libpugixml-dev
       libjpeg-dev libpng-dev libglib2.0-dev)
include(CPack)
