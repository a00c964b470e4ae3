# The command. All of it but main() is a library too, for the page, the manual and the benchmarks.
# Its program.c holds the signal handlers, which only a program may install.
file(GLOB sources CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(epifit_cli STATIC ${sources} ${program})
target_link_libraries(epifit_cli PUBLIC epifit_static)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/epifit)
if(WIN32)
  set(data_from_bin .)
endif()
target_compile_definitions(epifit_cli PRIVATE DATA_FROM_BIN="${data_from_bin}")

add_executable(epifit src/cli/main.c)
target_link_libraries(epifit PRIVATE epifit_cli)

# The man page, the completion and docs/commands.md, from the same table of options.
file(GLOB sources CONFIGURE_DEPENDS cmake/manual/*.c)
add_executable(epifit-manual ${sources})
target_link_libraries(epifit-manual PRIVATE epifit_cli)
add_custom_command(OUTPUT epifit.1 epifit.bash DEPENDS epifit-manual
  COMMAND epifit-manual man > epifit.1
  COMMAND epifit-manual bash > epifit.bash)
add_custom_target(manual ALL DEPENDS epifit.1 epifit.bash)
add_custom_target(reference
  COMMAND epifit-manual markdown > ${PROJECT_SOURCE_DIR}/docs/commands.md VERBATIM)
