# Each NAME.c of this folder defines ef_command_NAME, which is registered here.
file(GLOB commands CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
set(declarations)
set(entries)
foreach(source IN LISTS commands)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND declarations "extern const ef_command ef_command_${name};\n")
  string(APPEND entries "&ef_command_${name}, ")
endforeach()
file(CONFIGURE OUTPUT generated/commands.c CONTENT [[
#include "commands/framework/table.h"

@declarations@
const ef_command *const ef_commands[] = {@entries@NULL};
]] @ONLY)
target_sources(epifit_commands PRIVATE ${PROJECT_BINARY_DIR}/generated/commands.c)
