include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/sintegrity)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/sintegrity)

install(TARGETS sintegrity)
install(TARGETS sintegrity_library EXPORT sintegrity FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sintegrity NAMESPACE sintegrity:: FILE sintegrityConfig.cmake DESTINATION ${package})
write_basic_package_version_file(sintegrityConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sintegrityConfigVersion.cmake DESTINATION ${package})

set(notices_script ${PROJECT_SOURCE_DIR}/cmake/Notices.cmake)
add_custom_command(OUTPUT THIRD-PARTY-NOTICES DEPENDS ${notices_script}
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=THIRD-PARTY-NOTICES -P ${notices_script})
add_custom_target(notices ALL DEPENDS THIRD-PARTY-NOTICES)
install(FILES ${PROJECT_BINARY_DIR}/THIRD-PARTY-NOTICES TYPE DOC)

# What the tarball has too.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME files)
install(FILES ${PROJECT_BINARY_DIR}/sintegrity.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES utils/sintegrity.bash RENAME sintegrity
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY examples utils/vim utils/vscode DESTINATION ${data}
        PATTERN node_modules EXCLUDE PATTERN *.vsix EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

set(CPACK_PACKAGE_CONTACT "The sintegrity project")
set(CPACK_PACKAGE_DESCRIPTION "Checks, runs and formats programs of message-passing processes, and
searches them for leaks. Includes a language server and a playground.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
