# What `cmake --install` and the Debian package bring.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(here ${CMAKE_CURRENT_LIST_DIR})

# Libraries from modules or a home folder are found again without LD_LIBRARY_PATH.
set_target_properties(tcim tcim_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tcim_program)
install(TARGETS tcim EXPORT tcimTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE PATTERN mpi.hpp EXCLUDE)
if(TCIM_HAS_MPI)
  install(FILES ${PROJECT_SOURCE_DIR}/include/tcim/mpi.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tcim)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin")
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tcim)
configure_package_config_file(${here}/tcimConfig.cmake.in tcimConfig.cmake INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(tcimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT tcimTargets NAMESPACE tcim:: DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tcimConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/tcimConfigVersion.cmake
  DESTINATION ${package_folder})

install(PROGRAMS ${PROJECT_SOURCE_DIR}/jobs/plot.py TYPE BIN RENAME tcim-plot)
set(man_page ${CMAKE_CURRENT_BINARY_DIR}/tcim.1)
install(CODE "execute_process(COMMAND \"$<TARGET_FILE:tcim_program>\" --man-page OUTPUT_FILE \"${man_page}\"
  COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${here}/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME tcim)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/tcim USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/jobs/examples ${PROJECT_SOURCE_DIR}/jobs/paper
  DESTINATION ${CMAKE_INSTALL_DATADIR}/tcim/jobs PATTERN __pycache__ EXCLUDE)
install(PROGRAMS ${PROJECT_SOURCE_DIR}/jobs/experiments.py ${PROJECT_SOURCE_DIR}/jobs/plot.py
  DESTINATION ${CMAKE_INSTALL_DATADIR}/tcim/jobs)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tcim maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib, libopenmpi-dev")
include(CPack)
