# The command. Each src/cli/NAME.c but main.c defines cli_command_NAME, which is registered here.
file(GLOB commands CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER commands EXCLUDE REGEX "/main\\.c$")
set(declarations)
set(entries)
foreach(source IN LISTS commands)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND declarations "extern const cli_command cli_command_${name};\n")
  string(APPEND entries "&cli_command_${name}, ")
endforeach()
file(CONFIGURE OUTPUT generated/cli_registry.c CONTENT [[
#include "cli/framework/table.h"

@declarations@
const cli_command *const cli_registry[] = {@entries@NULL};
]] @ONLY)

file(GLOB parts CONFIGURE_DEPENDS src/cli/framework/*.c src/cli/options/*.c src/cli/steps/*.c)
add_library(epifit_commands STATIC
  ${commands} ${parts} ${program} ${PROJECT_BINARY_DIR}/generated/cli_registry.c)
target_link_libraries(epifit_commands PUBLIC epifit_static)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/epifit)
if(WIN32)
  set(data_from_bin .)
endif()
target_compile_definitions(epifit_commands PRIVATE DATA_FROM_BIN="${data_from_bin}")

add_executable(epifit src/cli/main.c)
target_link_libraries(epifit PRIVATE epifit_commands)

# The man page, the completion and docs/commands.md, from the same table of options.
file(GLOB sources CONFIGURE_DEPENDS cmake/manual/*.c)
add_executable(epifit-manual ${sources})
target_link_libraries(epifit-manual PRIVATE epifit_commands)
add_custom_command(OUTPUT epifit.1 epifit.bash DEPENDS epifit-manual
  COMMAND epifit-manual man > epifit.1
  COMMAND epifit-manual bash > epifit.bash)
add_custom_target(manual ALL DEPENDS epifit.1 epifit.bash)
add_custom_target(reference
  COMMAND epifit-manual markdown > ${PROJECT_SOURCE_DIR}/docs/commands.md VERBATIM)
