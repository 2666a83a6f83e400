# The man page, the shell completion, the manual and the Debian package.

set(man_page ${CMAKE_CURRENT_BINARY_DIR}/glvet.1)
add_custom_command(OUTPUT ${man_page} COMMAND glvet manual > ${man_page} DEPENDS glvet VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page})
install(FILES ${man_page} DESTINATION share/man/man1)
install(FILES glvet.bash DESTINATION share/bash-completion/completions RENAME glvet)
install(FILES ../README.md ../CONTRIBUTING.md DESTINATION share/doc/glvet)
install(FILES ../LICENSE DESTINATION share/doc/glvet RENAME copyright)
install(DIRECTORY ../docs DESTINATION share/doc/glvet)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The glvet authors")
set(CPACK_PACKAGE_DESCRIPTION "glvet is preloaded into an unmodified program. It checks each GL call against the
rules of a chosen version of OpenGL, OpenGL ES or WebGL, explains the mistakes,
and logs the calls as JSON that it can check again, replay and report on.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only replay and the report's pictures need a driver, which they load when they run.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libegl1, libgl1-mesa-dri, libx11-6")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "jq, zstd")
include(CPack)
